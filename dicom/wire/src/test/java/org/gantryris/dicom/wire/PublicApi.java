package org.gantryris.dicom.wire;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What code outside this module can use of some types. As text, each type's name is followed by its entries, indented.
 * An entry may end with the modifiers that limit its use, which it may lose but not gain.
 */
final class PublicApi {
    private static final String MODULE = PublicApi.class.getPackageName();
    private static final String LIMITS = " | ";
    private static final Set<String> OF_OBJECT =
            Set.of("boolean equals(Object)", "int hashCode()", "String toString()");

    /** By type and entry. */
    private final Map<String, Map<String, List<String>>> limits = new TreeMap<>();

    private PublicApi() {}

    static PublicApi of(Collection<Class<?>> types) {
        var api = new PublicApi();
        types.stream().filter(PublicApi::isVisible).forEach(type -> api.limits.put(name(type), entries(type)));
        return api;
    }

    static PublicApi parse(String text) {
        var api = new PublicApi();
        Map<String, List<String>> entries = new TreeMap<>();
        for (String line : text.lines().toList()) {
            int bar = line.lastIndexOf(LIMITS);
            if (!line.startsWith(" ")) {
                entries = api.limits.computeIfAbsent(line, type -> new TreeMap<>());
            } else if (bar < 0 || line.endsWith("\"")) {
                entries.put(line.substring(1), List.of());
            } else {
                entries.put(
                        line.substring(1, bar),
                        List.of(line.substring(bar + LIMITS.length()).split(" ")));
            }
        }
        return api;
    }

    String text() {
        var text = new StringBuilder();
        limits.forEach((type, entries) -> {
            text.append(type).append('\n');
            entries.forEach((entry, words) -> text.append(' ')
                    .append(entry)
                    .append(words.isEmpty() ? "" : LIMITS + String.join(" ", words))
                    .append('\n'));
        });
        return text.toString();
    }

    /** What could break code that was written against the released types. */
    List<String> lossesSince(PublicApi released) {
        List<String> losses = new ArrayList<>();
        released.limits.forEach((type, before) -> {
            Map<String, List<String>> now = limits.get(type);
            if (now == null) {
                losses.add(type + ": lost");
                return;
            }
            before.forEach((entry, words) -> {
                if (!now.containsKey(entry)) {
                    losses.add(type + ": lost or changed " + entry);
                } else if (!words.containsAll(now.get(entry))) {
                    losses.add(type + ": now " + String.join(" ", now.get(entry)) + " " + entry);
                }
            });
            now.forEach((entry, words) -> {
                if (words.contains("abstract") && !before.containsKey(entry) && isExtensible(before)) {
                    losses.add(type + ": added abstract " + entry);
                }
            });
        });
        return losses;
    }

    private static boolean isExtensible(Map<String, List<String>> entries) {
        return entries.keySet().stream().anyMatch(entry -> entry.matches("(interface|new)\\b.*"))
                && entries.values().stream().noneMatch(words -> words.contains("sealed"));
    }

    private static Map<String, List<String>> entries(Class<?> type) {
        Map<String, List<String>> entries = new TreeMap<>();
        entries.put(kind(type) + variables(type.getTypeParameters()), limitsOf(type));
        supertypes(type)
                .filter(parent -> isVisible(raw(parent)))
                .filter(parent -> !type.isEnum() || isOurs(raw(parent)))
                .filter(parent -> parent != Object.class && parent != Record.class)
                .forEach(parent -> entries.put("is " + name(parent), List.of()));
        // Inherited members count as the type's own: a hidden supertype may declare them, and they may move up.
        Stream<Member> inherited = supertypes(type)
                .map(PublicApi::raw)
                .filter(PublicApi::isOurs)
                .flatMap(PublicApi::declared)
                .filter(member -> !(member instanceof Method
                        && Modifier.isStatic(member.getModifiers())
                        && member.getDeclaringClass().isInterface()));
        Stream<Method> owed = Stream.of(type.getMethods()).filter(method -> Modifier.isAbstract(method.getModifiers()));
        Stream.of(Stream.of(type.getDeclaredConstructors()), declared(type), inherited, owed)
                .<Member>flatMap(members -> members)
                .filter(member -> !member.isSynthetic() && isVisible(member.getModifiers()))
                .filter(member -> !(type.isEnum() && member.getName().matches("values|valueOf")))
                .forEach(member -> entries.putIfAbsent(describe(member), limitsOf(member, type)));
        entries.keySet().removeAll(OF_OBJECT);
        return entries;
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return type.isAnnotation() ? "annotation" : "interface";
        }
        if (type.isEnum() || type.isRecord()) {
            return type.isEnum() ? "enum" : "record";
        }
        return type.isMemberClass() && !Modifier.isStatic(type.getModifiers()) ? "inner class" : "class";
    }

    private static List<String> limitsOf(Class<?> type) {
        boolean plain = !type.isInterface() && !type.isEnum() && !type.isRecord();
        List<String> words = words(type.getModifiers(), plain ? Modifier.FINAL | Modifier.ABSTRACT : 0);
        if (type.isSealed() && !type.isEnum()) {
            words.add("sealed");
        }
        return words;
    }

    private static List<String> limitsOf(Member member, Class<?> owner) {
        if (member instanceof Field field) {
            return words(field.getModifiers(), field.isEnumConstant() || isConstant(field) ? 0 : Modifier.FINAL);
        }
        boolean closed = owner.isEnum() || Modifier.isFinal(owner.getModifiers());
        return words(member.getModifiers(), closed ? 0 : Modifier.FINAL | Modifier.ABSTRACT);
    }

    private static List<String> words(int modifiers, int thatMatter) {
        String words = Modifier.toString(modifiers & (thatMatter | Modifier.PROTECTED));
        return new ArrayList<>(words.isEmpty() ? List.of() : List.of(words.split(" ")));
    }

    private static String describe(Member member) {
        String scope = Modifier.isStatic(member.getModifiers()) ? "static " : "";
        if (member instanceof Field field) {
            String declaration = name(field.getGenericType()) + " " + field.getName();
            if (field.isEnumConstant()) {
                return field.getName();
            }
            return isConstant(field) ? declaration + " = " + value(field) : scope + declaration;
        }
        Executable code = (Executable) member;
        String variables = variables(code.getTypeParameters());
        String head = code instanceof Constructor<?>
                ? "new" + variables
                : scope + (variables + " " + name(((Method) code).getGenericReturnType())).strip() + " "
                        + code.getName();
        String parameters = names(Stream.of(code.getGenericParameterTypes()), ", ");
        String checked = Stream.of(code.getExceptionTypes())
                .filter(type -> !RuntimeException.class.isAssignableFrom(type) && !Error.class.isAssignableFrom(type))
                .map(PublicApi::name)
                .sorted()
                .collect(joining(", "));
        return head + "(" + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (checked.isEmpty() ? "" : " throws " + checked);
    }

    /** The compiler copies such a value into the code that uses it. */
    private static boolean isConstant(Field field) {
        return Modifier.isStatic(field.getModifiers())
                && Modifier.isFinal(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
    }

    private static String value(Field constant) {
        try {
            constant.setAccessible(true);
            Object value = constant.get(null);
            if (value instanceof Integer number) {
                return "0x%X".formatted(number);
            }
            return value instanceof Number || value instanceof Boolean
                    ? value.toString()
                    : '"' + String.valueOf(value).replace("\n", "\\n").replace("\r", "\\r") + '"';
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(each -> each.getName() + " extends " + names(Stream.of(each.getBounds()), " & "))
                        .collect(joining(", ", "<", ">"));
    }

    private static Stream<Member> declared(Class<?> type) {
        return Stream.concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredMethods()));
    }

    private static Stream<Type> supertypes(Class<?> type) {
        return Stream.concat(Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(Objects::nonNull)
                .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(raw(parent))));
    }

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith(MODULE);
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers()) && (!type.isMemberClass() || isVisible(type.getDeclaringClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static String names(Stream<Type> types, String separator) {
        return types.map(PublicApi::name).collect(joining(separator));
    }

    private static String name(Type type) {
        return type.getTypeName().replace(MODULE + ".", "").replaceAll("\\bjava\\.(lang|util)\\.(?=[A-Z])", "");
    }
}
