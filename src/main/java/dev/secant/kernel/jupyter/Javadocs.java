package dev.secant.kernel.jupyter;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.secant.kernel.Bundle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * The Javadoc of Secant's API, parsed on demand from the sources that the build puts in the jar.
 */
final class Javadocs {
  private static final String SOURCES = "/META-INF/secant/sources/";
  private static final Pattern TYPE_ARGUMENTS = Pattern.compile("<[^<>]*>");
  private static final Pattern QUALIFIED =
      Pattern.compile("(?:dev\\.secant\\.(?:[a-z]\\w*\\.)*)?([A-Z][\\w.]*)");
  private static final Pattern INLINE_OR_HTML =
      Pattern.compile(
          "\\{@(\\w+)\\s*((?:[^{}]++|\\{(?:[^{}]++|\\{[^{}]*})*+})*+)}|</?(\\w+)[^<>]*>|&(lt|gt|amp);");

  /** A declaration as it is shown, its comment and, for a type, the types that it extends. */
  private record Declaration(String header, String comment, List<String> supertypes) {}

  private final Function<String, Optional<String>> sources;

  /** By top-level type, and then by a key such as "Plot.size(int,int)". */
  private final Map<String, Map<String, Declaration>> parsed = new HashMap<>();

  /** {@code sources} gives the text of a file such as "dev/secant/Secant.java". */
  Javadocs(Function<String, Optional<String>> sources) {
    this.sources = sources;
  }

  static Javadocs bundled() {
    return new Javadocs(
        path ->
            Optional.of(SOURCES + path)
                .filter(name -> Bundle.class.getResource(name) != null)
                .map(Bundle::text));
  }

  /** The declaration and Javadoc for a signature as JShell writes it, if it is one of Secant's. */
  Optional<String> describe(String signature) {
    String erased = erase(signature).replaceFirst(":.*", "");
    int open = erased.indexOf('(');
    String head = open < 0 ? erased : erased.substring(0, open);
    Matcher name = QUALIFIED.matcher(head.substring(head.lastIndexOf(' ') + 1));
    if (!name.matches()) {
      return Optional.empty();
    }
    String key =
        name.group(1)
            + (open < 0 ? "" : parameterTypes(erased.substring(open + 1, erased.lastIndexOf(')'))));
    Declaration found = find(key);
    int dot = name.group(1).lastIndexOf('.');
    String owner = key.substring(0, Math.max(0, dot));
    if (found == null) {
      return Optional.empty();
    }
    boolean inherits =
        dot >= 0 && (found.comment().isBlank() || found.comment().contains("{@inheritDoc}"));
    String inherited = inherits ? inherited(owner, key.substring(dot)) : "";
    String comment =
        found.comment().isBlank() ? inherited : found.comment().replace("{@inheritDoc}", inherited);
    return Optional.of(entry(found.header(), comment));
  }

  /** A header with its Javadoc indented below it, as plain text. */
  static String entry(String header, String javadoc) {
    String text =
        INLINE_OR_HTML
            .matcher(javadoc.replaceAll("(?m)^ ", ""))
            .replaceAll(
                m ->
                    Matcher.quoteReplacement(
                        m.group(1) != null
                            ? (m.group(1).startsWith("link")
                                ? m.group(2).replaceFirst("^#", "").replace('#', '.')
                                : m.group(2))
                            : m.group(3) != null
                                ? (m.group(3).equals("li") && m.group().charAt(1) != '/'
                                    ? "- "
                                    : "")
                                : Map.of("lt", "<", "gt", ">", "amp", "&").get(m.group(4))))
            .replaceAll("(?m)^@param +(\\S*)", "$1:")
            .replaceAll("(?m)^@return\\b", "Returns")
            .replaceAll("(?m)^@throws\\b", "Throws")
            .replaceAll("(?m)^@see\\b", "See");
    return (header + "\n" + text.strip().replaceAll("(?m)^(?=.)", "    ")).stripTrailing();
  }

  /** The comment of a member, such as ".size()", in the nearest supertype that has one. */
  private String inherited(String owner, String member) {
    Declaration type = find(owner);
    for (String parent : type == null ? List.<String>of() : type.supertypes()) {
      Declaration found = find(parent + member);
      String comment =
          found == null || found.comment().isBlank() ? inherited(parent, member) : found.comment();
      if (!comment.isBlank()) {
        return comment;
      }
    }
    return "";
  }

  private @Nullable Declaration find(String key) {
    return parsed.computeIfAbsent(key.replaceFirst("[.(].*", ""), this::parse).get(key);
  }

  private Map<String, Declaration> parse(String topLevelType) {
    Map<String, Declaration> declarations = new HashMap<>();
    try {
      for (String entry : Bundle.entries("dev/secant/")) {
        if (Imports.isPublicClassFile(entry) && entry.endsWith("/" + topLevelType + ".class")) {
          Optional<String> source = sources.apply(entry.replace(".class", ".java"));
          if (source.isPresent()) {
            JavacTask task = parser(source.get());
            task.parse()
                .forEach(unit -> new Collector(Trees.instance(task), declarations).scan(unit, ""));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return declarations;
  }

  private static JavacTask parser(String source) {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Source.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    return (JavacTask)
        ToolProvider.getSystemJavaCompiler()
            .getTask(null, null, diagnostic -> {}, List.of("-proc:none"), null, List.of(file));
  }

  /** Removes type arguments and annotations. */
  private static String erase(String code) {
    String erased = withoutAnnotations(code);
    while (TYPE_ARGUMENTS.matcher(erased).find()) {
      erased = TYPE_ARGUMENTS.matcher(erased).replaceAll("");
    }
    return erased;
  }

  private static String withoutAnnotations(String code) {
    return code.replaceAll("\\s+(?=@[\\w.]+\\s*(\\[|\\.\\.\\.))", "")
        .replaceAll("@\\w+(\\.\\w+)*(\\(\\))?\\s*", "");
  }

  /** "java.util.List a, double... b" becomes "(List,double[])". */
  private static String parameterTypes(String erased) {
    return Arrays.stream(erased.split(","))
        .map(
            parameter ->
                parameter
                    .strip()
                    .replace("...", "[]")
                    .replaceFirst("\\s.*", "")
                    .replaceFirst(".*\\.", ""))
        .collect(Collectors.joining(",", "(", ")"));
  }

  /** Collects the declarations of a file. The argument of a visit is the enclosing type's name. */
  private static final class Collector extends TreePathScanner<@Nullable Void, String> {
    private final Trees trees;
    private final Map<String, Declaration> declarations;

    Collector(Trees trees, Map<String, Declaration> declarations) {
      this.trees = trees;
      this.declarations = declarations;
    }

    @Override
    public @Nullable Void visitClass(ClassTree type, String outer) {
      String name = (outer.isEmpty() ? "" : outer + ".") + type.getSimpleName();
      List<Tree> parents = new ArrayList<>(type.getImplementsClause());
      if (type.getExtendsClause() != null) {
        parents.add(0, type.getExtendsClause());
      }
      List<String> supertypes = parents.stream().map(parent -> erase(parent.toString())).toList();
      declarations.put(name, new Declaration(name, comment(getCurrentPath()), supertypes));
      return super.visitClass(type, name);
    }

    @Override
    public @Nullable Void visitMethod(MethodTree method, String owner) {
      String parameters =
          method.getParameters().stream().map(Object::toString).collect(Collectors.joining(", "));
      boolean isConstructor = method.getReturnType() == null;
      String name = isConstructor ? owner : owner + "." + method.getName();
      String header =
          (isConstructor ? "" : method.getReturnType() + " ") + name + "(" + parameters + ")";
      add(name + parameterTypes(erase(parameters)), header, getCurrentPath());
      return null;
    }

    /** A record's component stands for its accessor, which the record's own comment describes. */
    @Override
    public @Nullable Void visitVariable(VariableTree field, String owner) {
      String name = owner + "." + field.getName();
      add(name, field.getType() + " " + name, getCurrentPath());
      TreePath type = getCurrentPath().getParentPath();
      if (type.getLeaf().getKind() == Tree.Kind.RECORD && !declarations.containsKey(name + "()")) {
        add(name + "()", field.getType() + " " + name + "()", type);
      }
      return null;
    }

    private void add(String key, String header, TreePath commented) {
      declarations.put(
          key, new Declaration(withoutAnnotations(header), comment(commented), List.of()));
    }

    private String comment(TreePath path) {
      return Objects.requireNonNullElse(trees.getDocComment(path), "");
    }
  }
}
