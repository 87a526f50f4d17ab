import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;

/** Times a generated parser at its best, which is with SLL prediction wherever that is enough. */
public class Passes {
    static final int FEWEST_PASSES = 12;
    static final long WARMING_NANOS = 5_000_000_000L;

    /** The arguments are the lexer, the parser, the start rule and the files. */
    public static void main(String[] arguments) throws Exception {
        var texts = new ArrayList<String>();
        for (int at = 3; at < arguments.length; at++) texts.add(Files.readString(Path.of(arguments[at])));
        var lexer = (Lexer) make(arguments[0], CharStream.class);
        var parser = (Parser) make(arguments[1], TokenStream.class);
        var start = parser.getClass().getMethod(arguments[2]);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());

        long first = 0, best = Long.MAX_VALUE, total = 0;
        for (int pass = 0; pass < FEWEST_PASSES || total < WARMING_NANOS; pass++) {
            long took = -System.nanoTime();
            for (var text : texts) {
                lexer.setInputStream(CharStreams.fromString(text));
                parser.setTokenStream(new CommonTokenStream(lexer));
                for (var mode : List.of(PredictionMode.SLL, PredictionMode.LL)) {
                    parser.getInterpreter().setPredictionMode(mode);
                    try {
                        start.invoke(parser);
                        break;
                    } catch (ReflectiveOperationException refusal) {
                        if (mode == PredictionMode.LL) throw refusal;
                        parser.reset();
                    }
                }
            }
            took += System.nanoTime();
            first = pass == 0 ? took : first;
            best = Math.min(best, took);
            total += took;
        }
        System.out.println(first / 1e6 + " " + best / 1e6);
    }

    static Object make(String name, Class<?> source) throws Exception {
        return Class.forName(name).getConstructor(source).newInstance((Object) null);
    }
}
