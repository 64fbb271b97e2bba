package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Every member in stable-api.txt is still there. Lines are added to that file, and never taken out.
 */
class StableApiTest {
  @Test
  void noStableMemberHasGone() throws IOException, ClassNotFoundException {
    Set<String> present = new HashSet<>();
    List<String> promised =
        Files.readAllLines(Outside.ROOT.resolve("cli/src/test/resources/stable-api.txt"));
    for (String line : promised) {
      if (!line.startsWith(" ")) {
        present.addAll(describe(Class.forName(line)));
      }
    }
    String owner = "";
    List<String> gone = new ArrayList<>();
    for (String line : promised) {
      owner = line.startsWith(" ") ? owner : line;
      if (line.startsWith(" ") && !present.contains(owner + line)) {
        gone.add(owner + line);
      }
    }
    assertThat(present).hasSizeGreaterThan(400);
    assertThat(gone).isEmpty();
  }

  /** The public members, each after its class's name and without packages. */
  static List<String> describe(Class<?> type) {
    List<String> members = new ArrayList<>();
    Stream.of(type.getDeclaredConstructors())
        .filter(StableApiTest::isVisible)
        .forEach(made -> members.add(made.toGenericString()));
    Stream.of(type.getDeclaredMethods())
        .filter(StableApiTest::isVisible)
        .forEach(method -> members.add(method.toGenericString()));
    Stream.of(type.getDeclaredFields())
        .filter(StableApiTest::isVisible)
        .forEach(field -> members.add(field.toGenericString()));
    return members.stream()
        .filter(member -> !member.matches(".*\\.(equals|hashCode|toString|values|valueOf)\\(.*"))
        .map(
            member ->
                type.getName()
                    + " "
                    + member.replaceAll(
                        "public |final |\\b([a-z]+\\.)+(?=[A-Z])|[\\w$]+\\.(?=\\w+(\\(|$))", ""))
        .sorted()
        .toList();
  }

  private static boolean isVisible(Member member) {
    return Modifier.isPublic(member.getModifiers())
        && Modifier.isPublic(member.getDeclaringClass().getModifiers())
        && !member.isSynthetic();
  }
}
