package dev.weir.streamql.parse;

import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.grammar.StreamQlLexer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.misc.IntervalSet;

/** Puts a parser's refusal into a user's words. */
final class SyntaxErrors {
    private static final int MOST_LISTED = 6;
    private static final int LONGEST_QUOTE = 30;
    private static final List<String> KEYWORDS = IntStream.rangeClosed(StreamQlLexer.AGGREGATE, StreamQlLexer.WITHIN)
            .mapToObj(StreamQlLexer.VOCABULARY::getSymbolicName)
            .toList();

    private SyntaxErrors() {}

    static InvalidWorkerException explain(RecognitionException refusal, TokenStream tokens) {
        Token found = refusal.getOffendingToken();
        // After look-ahead, the expected tokens are those of an earlier place, and would mislead.
        boolean lookedAhead = refusal instanceof NoViableAltException ahead
                && ahead.getStartToken().getTokenIndex() != found.getTokenIndex();
        boolean startsStatement = found.getTokenIndex() == 0
                || tokens.get(found.getTokenIndex() - 1).getType() == StreamQlLexer.SEMICOLON;
        String expected =
                startsStatement ? "a definition or a query" : lookedAhead ? "" : expected(refusal.getExpectedTokens());
        String message = expected.isEmpty()
                ? "unexpected " + describe(found)
                : "expected " + expected + " but found " + describe(found);
        if (found.getType() == Token.EOF && found.getTokenIndex() > 0) {
            int end = Leaves.span(tokens.get(found.getTokenIndex() - 1)).end();
            return new Span(end, end).error(message);
        }
        return Leaves.span(found).error(message, advice(found, tokens));
    }

    private static String expected(IntervalSet types) {
        if (types.contains(StreamQlLexer.IDENTIFIER)) {
            return types.contains(StreamQlLexer.INTEGER) ? "a value" : "a name";
        }
        if (types.contains(StreamQlLexer.CREATE)) {
            return "a definition or a query";
        }
        List<String> names = types.toList().stream()
                .filter(type -> type != Token.EOF)
                .map(SyntaxErrors::name)
                .distinct()
                .toList();
        return names.size() > MOST_LISTED ? "" : String.join(" or ", names);
    }

    private static String name(int type) {
        return switch (type) {
            case StreamQlLexer.INTEGER -> "a whole number";
            case StreamQlLexer.TIME_UNIT -> "a unit of time";
            case StreamQlLexer.STRING, StreamQlLexer.LONG_STRING -> "a string";
            case StreamQlLexer.SCRIPT -> "a script in braces";
            default ->
                type <= StreamQlLexer.WITHIN
                        ? StreamQlLexer.VOCABULARY.getSymbolicName(type)
                        : StreamQlLexer.VOCABULARY.getDisplayName(type);
        };
    }

    private static String describe(Token token) {
        if (token.getType() == Token.EOF) {
            return "end of text";
        }
        String text = token.getText();
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text) + "'";
    }

    private static String advice(Token found, TokenStream tokens) {
        int previous = found.getTokenIndex() == 0
                ? Token.EOF
                : tokens.get(found.getTokenIndex() - 1).getType();
        int type = found.getType();
        if (type == StreamQlLexer.IDENTIFIER) {
            return previous == StreamQlLexer.INTEGER
                    ? "the units of time are millisecond, sec, min, hour, day, week, month and year"
                    : Spelling.nearest(found.getText(), KEYWORDS)
                            .map(keyword -> "did you mean " + keyword + "?")
                            .orElse("");
        }
        if (previous == StreamQlLexer.COMMA && KEYWORDS.contains(found.getText().toUpperCase(Locale.ROOT))) {
            return "remove the comma before it, or write `" + found.getText() + "` if it is a name";
        }
        boolean startsStatement = type == StreamQlLexer.CREATE
                || type == StreamQlLexer.DEFINE
                || type == StreamQlLexer.AT_SIGN
                || (previous == StreamQlLexer.CLOSE && (type == StreamQlLexer.INSERT || type == StreamQlLexer.FROM));
        return startsStatement ? "is a ';' missing before it?" : "";
    }
}
