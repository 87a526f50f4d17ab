import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;

/**
 * ANTLR's answers. The arguments are a file of inputs, one to a line, and folders with `P.g4` and
 * perhaps `L.g4`. Each folder gets `answers`, with a line for each input, unless ANTLR refuses it.
 */
public class Judge {
    static final int MOST_TOKENS = 1000;

    static final ANTLRErrorListener STRICT = new BaseErrorListener() {
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String why, RecognitionException cause) {
            throw new IllegalStateException(why);
        }
    };

    public static void main(String[] arguments) throws Exception {
        var inputs = Files.readAllLines(Path.of(arguments[0]));
        for (var name : List.of(arguments).subList(1, arguments.length)) {
            var folder = Path.of(name);
            var tool = new Tool(new String[] {"-lib", name});
            tool.addListener(new DefaultToolListener(tool) {
                public void error(ANTLRMessage message) {}
                public void warning(ANTLRMessage message) {}
            });
            Grammar words = null, rules;
            try {
                if (Files.exists(folder.resolve("L.g4"))) {
                    words = tool.loadGrammar(name + "/L.g4");
                    var lines = new ArrayList<String>();
                    words.tokenNameToTypeMap.forEach((token, type) -> { if (type > 0) lines.add(token + "=" + type); });
                    Files.write(folder.resolve("L.tokens"), lines);
                }
                rules = tool.loadGrammar(name + "/P.g4");
            } catch (RuntimeException | StackOverflowError refusal) {
                continue;
            }
            if (tool.getNumErrors() > 0) continue;
            var lexer = (words == null ? rules : words).createLexerInterpreter(CharStreams.fromString(""));
            var parser = rules.createParserInterpreter(new CommonTokenStream(lexer));
            for (var recognizer : List.of(lexer, parser)) {
                recognizer.removeErrorListeners();
                recognizer.addErrorListener(STRICT);
            }
            try {
                Files.write(folder.resolve("answers"), inputs.stream().map(it -> answer(lexer, parser, it)).toList());
            } catch (StackOverflowError loopOverEof) {
                continue;
            }
        }
    }

    static String answer(Lexer lexer, ParserInterpreter parser, String input) {
        var letters = CharStreams.fromString(input);
        var marks = new int[1];
        // A lexer whose matches stay empty never ends, and marks its input each time round.
        lexer.setInputStream((CharStream) java.lang.reflect.Proxy.newProxyInstance(
            Judge.class.getClassLoader(), new Class<?>[] {CharStream.class}, (proxy, method, values) -> {
                if (method.getName().equals("mark") && ++marks[0] > MOST_TOKENS) throw new IllegalStateException();
                return method.invoke(letters, values);
            }));
        try {
            var tokens = new CommonTokenStream(lexer);
            tokens.fill();
            // The end has text if `more` was not finished.
            if (tokens.get(tokens.size() - 1).getStartIndex() < input.length()) return "";
            parser.setTokenStream(tokens);
            return canonical(parser.parse(0), parser).substring(1);
        } catch (IllegalStateException | EmptyStackException refusal) {
            return "";
        }
    }

    static String canonical(ParseTree tree, Parser parser) {
        if (tree instanceof TerminalNode leaf) {
            var token = leaf.getSymbol();
            return token.getType() == Token.EOF ? "" : " " + token.getStartIndex() + ":" + (token.getStopIndex() + 1);
        }
        var text = new StringBuilder(" (" + parser.getRuleNames()[((RuleContext) tree).getRuleIndex()]);
        for (int at = 0; at < tree.getChildCount(); at++) text.append(canonical(tree.getChild(at), parser));
        return text + ")";
    }
}
