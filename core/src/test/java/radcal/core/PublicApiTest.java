package radcal.core;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Programs written against a release keep compiling and linking. {@code public-api-format-1.txt} is what {@link #main}
 * prints with the jar of commit d058e1b as its argument and on the class path.
 */
class PublicApiTest {
    public static void main(String[] arguments) throws IOException {
        signatures(new ClassFileImporter().importJar(new java.util.jar.JarFile(arguments[0])))
                .forEach(System.out::println);
    }

    private static SortedSet<String> signatures(JavaClasses classes) {
        SortedSet<String> all = new TreeSet<>();
        classes.stream()
                .map(one -> one.reflect())
                .filter(PublicApiTest::visible)
                .forEach(type -> {
                    all.add(type.getName());
                    Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()))
                            .filter(parent -> parent != null && parent != Object.class && parent != Record.class)
                            .forEach(parent -> all.add(type.getName() + " is " + parent.getName()));
                    Stream.of(type.getConstructors()).forEach(constructor -> all.add(constructor.toGenericString()));
                    Stream.of(type.getFields()).forEach(field -> all.add(field.toGenericString()));
                    Stream.of(type.getDeclaredMethods())
                            .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                            .filter(method ->
                                    !Set.of("equals", "hashCode", "toString").contains(method.getName()))
                            .forEach(method -> all.add(method.toGenericString()));
                });
        return all.stream()
                .map(line ->
                        line.replaceAll("radcal\\.core\\.|java\\.(lang|util)\\.|\\b(public|final|synchronized) ", ""))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static boolean visible(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && visible(type.getEnclosingClass()));
    }

    @Test
    void noPublicSignatureOfTheReleaseHasGone() throws IOException {
        List<String> gone = new ArrayList<>(
                Outside.script("public-api-format-1.txt").lines().toList());
        assertThat(gone).hasSizeGreaterThan(500);
        gone.removeAll(signatures(ArchitectureTest.CORE));
        assertThat(gone).isEmpty();
    }
}
