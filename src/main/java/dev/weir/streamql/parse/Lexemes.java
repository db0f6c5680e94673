package dev.weir.streamql.parse;

import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.grammar.StreamQlLexer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * What can be told from the tokens alone: stray characters, brackets that do not pair, and nesting
 * that would take the parser too deep.
 */
final class Lexemes {
    private static final int LONGEST_NAME = 255;

    private Lexemes() {}

    /** An open bracket, and the depth outside it. */
    private record Bracket(Token token, int depth) {}

    static void check(List<Token> tokens) {
        Deque<Bracket> open = new ArrayDeque<>();
        int depth = 0;
        int prefixes = 0;
        for (Token token : tokens) {
            int type = token.getType();
            switch (type) {
                case StreamQlLexer.OPEN, StreamQlLexer.OPEN_SQUARE -> {
                    open.push(new Bracket(token, depth));
                    depth += prefixes + 1;
                }
                case StreamQlLexer.CLOSE, StreamQlLexer.CLOSE_SQUARE -> depth = close(open.poll(), token);
                case StreamQlLexer.SEMICOLON, Token.EOF -> {
                    if (!open.isEmpty()) {
                        throw unclosed(open.element().token());
                    }
                }
                case StreamQlLexer.IDENTIFIER, StreamQlLexer.QUOTED_IDENTIFIER -> checkName(token);
                case StreamQlLexer.UNCLOSED_COMMENT ->
                    throw Leaves.span(token).error("this comment is never closed", "add '*/'");
                case StreamQlLexer.UNEXPECTED -> throw stray(token);
                default -> {}
            }
            prefixes = type == StreamQlLexer.NOT || type == StreamQlLexer.MINUS ? prefixes + 1 : 0;
            if (depth + prefixes > Parsing.MOST_DEPTH) {
                throw Parsing.tooDeep(Leaves.span(token));
            }
        }
    }

    private static int close(@Nullable Bracket opening, Token closing) {
        if (opening == null) {
            throw Leaves.span(closing).error("this '" + closing.getText() + "' closes nothing", "remove it");
        }
        if (!closer(opening.token()).equals(closing.getText())) {
            throw unclosed(opening.token());
        }
        return opening.depth();
    }

    private static InvalidWorkerException unclosed(Token opening) {
        return Leaves.span(opening)
                .error("this '" + opening.getText() + "' is never closed", "add '" + closer(opening) + "'");
    }

    private static String closer(Token opening) {
        return opening.getType() == StreamQlLexer.OPEN ? ")" : "]";
    }

    private static void checkName(Token token) {
        if (token.getText().length() > LONGEST_NAME) {
            throw Leaves.span(token).error("a name has at most " + LONGEST_NAME + " characters");
        }
        if (token.getText().chars().anyMatch(Character::isISOControl)) {
            throw Leaves.span(token).error("a name cannot hold a control character");
        }
    }

    private static InvalidWorkerException stray(Token token) {
        Span span = Leaves.span(token);
        String text = token.getText();
        if ("‘’“”".contains(text)) {
            return span.error("curly quotes do not make a string", "use straight quotes: ' or \"");
        }
        if ("'\"`".contains(text)) {
            return span.error("this quote is not closed on its line", "close it, or use \"\"\" for several lines");
        }
        int character = text.codePointAt(0);
        return span.error(
                String.format(Locale.ROOT, "unexpected character '%s' (U+%04X)", text, character),
                switch (character) {
                    case '&' -> "write 'and'";
                    case '|' -> "write 'or'";
                    default -> Character.isLetter(character) ? "put the name in back-ticks" : "";
                });
    }
}
