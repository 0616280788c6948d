package dev.secant;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The public surface as text: one line for each thing that a program can rely on. */
final class Signatures {
  private static final Pattern OWN_TYPE = Pattern.compile("dev\\.secant\\.[\\w.]*\\w");
  private static final Pattern PACKAGE =
      Pattern.compile("(?<=[ (<])(dev\\.secant|java)(\\.[a-z]+)*\\.(?=[A-Z])");
  private static final List<Class<?>> TYPES = types();

  private Signatures() {}

  /** Each line begins with a type's full name; Secant's and the JDK's are short after that. */
  static List<String> all() {
    return TYPES.stream()
        .flatMap(Signatures::lines)
        .map(line -> PACKAGE.matcher(line).replaceAll(""))
        .toList();
  }

  /** The lines that name an internal or package-private type. */
  static Set<String> hiddenTypesInUse() {
    Set<String> known = TYPES.stream().map(Class::getCanonicalName).collect(Collectors.toSet());
    return TYPES.stream()
        .flatMap(Signatures::lines)
        .filter(line -> OWN_TYPE.matcher(line).results().anyMatch(m -> !known.contains(m.group())))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The types that users can name, outside the internal packages and the kernel. */
  static List<Class<?>> types() {
    var library = Secant.class.getProtectionDomain().getCodeSource().getLocation();
    return new ClassFileImporter()
        .importUrl(library).stream()
            .filter(type -> !type.getPackageName().matches(".*\\.(internal|kernel)\\b.*"))
            .<Class<?>>map(JavaClass::reflect)
            .filter(Signatures::visible)
            .sorted(Comparator.comparing(Class::getName))
            .toList();
  }

  private static boolean visible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return Modifier.isPublic(type.getModifiers()) && (outer == null || visible(outer));
  }

  /** A type's own line, then its supertypes and members. */
  static Stream<String> lines(Class<?> type) {
    List<String> members = new ArrayList<>();
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
        .forEach(name -> members.add("is " + name));
    for (Field field : offered(type.getDeclaredFields())) {
      members.add(field.getName() + " : " + field.getGenericType().getTypeName() + mark(field));
    }
    for (Constructor<?> constructor : offered(type.getDeclaredConstructors())) {
      members.add(call("new", constructor));
    }
    for (Method method : offered(type.getDeclaredMethods())) {
      if (!implied(method)) {
        String result = method.getGenericReturnType().getTypeName();
        members.add(call(method.getName(), method) + " : " + result + mark(method));
      }
    }
    String name = type.getCanonicalName();
    return Stream.concat(
            Stream.of(name + variables(type.getTypeParameters()) + " [" + kind(type) + "]"),
            members.stream().sorted().map(member -> name + " " + member))
        .map(line -> line.replace('$', '.'));
  }

  private static <M extends Member> List<M> offered(M[] members) {
    return Arrays.stream(members)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .toList();
  }

  /** What every object or enum has, whether or not this type spells it out. */
  private static boolean implied(Method method) {
    String name = method.getName();
    return name.matches("toString|hashCode|equals")
        || method.getDeclaringClass().isEnum() && name.matches("values|valueOf");
  }

  private static String kind(Class<?> type) {
    if (type.isEnum() || type.isRecord()) {
      return type.isEnum() ? "enum" : "record";
    }
    return type.isInterface() ? (type.isSealed() ? "sealed " : "") + "interface" : "class";
  }

  private static String call(String name, Executable executable) {
    String parameters = names(executable.getGenericParameterTypes(), ", ");
    String thrown = names(executable.getGenericExceptionTypes(), ", ");
    return name
        + variables(executable.getTypeParameters())
        + "("
        + (executable.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Arrays.stream(variables)
            .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
            .collect(Collectors.joining(", ", "<", ">"))
            .replace(" extends java.lang.Object", "");
  }

  private static String names(Type[] types, String separator) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(separator));
  }

  /** Being abstract matters only where users can implement the type. */
  private static String mark(Member member) {
    Class<?> owner = member.getDeclaringClass();
    if (Modifier.isAbstract(member.getModifiers()) && owner.isInterface() && !owner.isSealed()) {
      return " [abstract]";
    }
    return Modifier.isStatic(member.getModifiers()) ? " [static]" : "";
  }
}
