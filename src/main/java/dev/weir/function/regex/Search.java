package dev.weir.function.regex;

import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** One pattern at work on one text, whichever library matches it. */
interface Search {
    boolean matches();

    boolean lookingAt();

    /** Finds the next match. */
    boolean find();

    boolean find(int offset);

    int start();

    int end();

    @Nullable
    String group(int number);

    @Nullable
    String group(String name);

    record Linear(com.google.re2j.Matcher matcher) implements Search {
        @Override
        public boolean matches() {
            return matcher.matches();
        }

        @Override
        public boolean lookingAt() {
            return matcher.lookingAt();
        }

        @Override
        public boolean find() {
            return matcher.find();
        }

        @Override
        public boolean find(int offset) {
            return matcher.find(offset);
        }

        @Override
        public int start() {
            return matcher.start();
        }

        @Override
        public int end() {
            return matcher.end();
        }

        @Override
        public @Nullable String group(int number) {
            return matcher.group(number);
        }

        @Override
        public @Nullable String group(String name) {
            return matcher.group(name);
        }
    }

    record Backtracking(Matcher matcher) implements Search {
        @Override
        public boolean matches() {
            return matcher.matches();
        }

        @Override
        public boolean lookingAt() {
            return matcher.lookingAt();
        }

        @Override
        public boolean find() {
            return matcher.find();
        }

        @Override
        public boolean find(int offset) {
            return matcher.find(offset);
        }

        @Override
        public int start() {
            return matcher.start();
        }

        @Override
        public int end() {
            return matcher.end();
        }

        @Override
        public @Nullable String group(int number) {
            return matcher.group(number);
        }

        @Override
        public @Nullable String group(String name) {
            return matcher.group(name);
        }
    }
}
