package dev.weir.streamql.parse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.grammar.StreamQlLexer;
import dev.weir.streamql.grammar.StreamQlParser;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.WorkerSyntax;
import java.util.List;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerNoViableAltException;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses Stream QL. Each method throws {@link InvalidWorkerException} at the first syntax error. */
public final class Parsing {
    public static final int MOST_BYTES = 1024 * 1024;
    public static final int MOST_DEPTH = 200;

    private Parsing() {}

    public static WorkerSyntax worker(String text) {
        return StatementTrees.worker(parse(text, StreamQlParser::worker));
    }

    public static QuerySyntax query(String text) {
        return QueryTrees.query(
                List.of(), List.of(parse(text, StreamQlParser::onDemandQuery).query()), null);
    }

    public static ExpressionSyntax expression(String text) {
        return ExpressionTrees.expression(
                parse(text, StreamQlParser::standaloneExpression).expression());
    }

    static InvalidWorkerException tooDeep(Span span) {
        return span.error("this is nested more than " + MOST_DEPTH + " deep", "split it into several queries");
    }

    private static <T> T parse(String text, Function<StreamQlParser, T> rule) {
        if (text.length() > MOST_BYTES || text.getBytes(UTF_8).length > MOST_BYTES) {
            throw Span.START.error("the text is larger than the limit of 1 MB", "split it into several workers");
        }
        CommonTokenStream tokens = tokens(text);
        Lexemes.check(tokens.getTokens());
        StreamQlParser parser = new StreamQlParser(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        // SLL is fast and right for nearly all input. Only full LL can be trusted when it says no.
        for (PredictionMode mode = PredictionMode.SLL; ; mode = PredictionMode.LL) {
            try {
                parser.reset();
                parser.getInterpreter().setPredictionMode(mode);
                return rule.apply(parser);
            } catch (ParseCancellationException cancelled) {
                if (mode == PredictionMode.LL) {
                    throw SyntaxErrors.explain((RecognitionException) requireNonNull(cancelled.getCause()), tokens);
                }
            }
        }
    }

    private static CommonTokenStream tokens(String text) {
        StreamQlLexer lexer = new StreamQlLexer(CharStreams.fromString(text)) {
            @Override
            public Token nextToken() {
                Token token = super.nextToken();
                if (_mode != DEFAULT_MODE) {
                    throw unclosedScript();
                }
                return token;
            }

            @Override
            public void notifyListeners(LexerNoViableAltException stuck) {
                throw unclosedScript();
            }

            private InvalidWorkerException unclosedScript() {
                return new Span(_tokenStartCharIndex, _tokenStartCharIndex + 1)
                        .error("this '{' is never closed", "add '}'");
            }
        };
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        tokens.fill();
        return tokens;
    }
}
