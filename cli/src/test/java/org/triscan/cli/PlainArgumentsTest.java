package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class PlainArgumentsTest {
  private static final Environment ENVIRONMENT = Environment.ofProcess();
  private static final CommandLine MODEL = RootCommand.model(ENVIRONMENT);

  @Test
  void theTableIsPicoclisModel() throws IOException {
    StringBuilder table = new StringBuilder();
    for (String name : Subcommand.NAMES) {
      CommandSpec spec =
          RootCommand.model(ENVIRONMENT, List.of(name)).getSubcommands().get(name).getCommandSpec();
      for (ArgSpec arg : spec.args()) {
        List<String> names =
            arg instanceof OptionSpec option
                ? List.of(option.names())
                : List.of(PlainArguments.INPUTS);
        boolean takesText = !arg.isMultiValue() || arg.auxiliaryTypes()[0] == String.class;
        if (takesText && !names.contains("--help")) {
          for (String typed : names) {
            table.append(
                String.join(
                    " ",
                    name,
                    typed,
                    path(spec, arg),
                    arg.required() ? "required\n" : "optional\n"));
          }
        }
      }
    }
    Generated.check("cli/src/main/resources/org/triscan/cli/options.txt", table.toString());
  }

  private static String path(CommandSpec spec, ArgSpec arg) {
    Field field = (Field) arg.userObject();
    return spec.mixins().entrySet().stream()
            .filter(mixin -> mixin.getValue().userObject().getClass() == field.getDeclaringClass())
            .map(mixin -> mixin.getKey() + ".")
            .findFirst()
            .orElse("")
        + field.getName();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "encode a.png b.png -m pd120 -r 11.025k --fit crop -y -o out/",
        "encode --pattern bars --size 96x24 --meta a=b --meta c=d -f wav -o -",
        "decode - -j 1 --json --separator notch",
        "channel a.wav --seed 7 --snr 12 -o b.wav",
        "analyze a.wav --against b.wav",
        "modes"
      })
  void usualLinesNeedNoPicocli(String line) {
    List<String> args = List.of(line.split(" ", -1));
    assertThat(PlainArguments.read(args, ENVIRONMENT)).isPresent();
    whateverIsReadIsReadAsPicocliDoes(args);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "encode a.png",
        "decode -o a.png",
        "decode a.wav -o",
        "decode a.wav -qy",
        "decode a.wav -h",
        "decode a.wav -j x",
        "analyze a b",
        "help"
      })
  void otherLinesAreLeftToPicocli(String line) {
    assertThat(PlainArguments.read(List.of(line.split(" ", -1)), ENVIRONMENT)).isEmpty();
  }

  @Property(seed = "1", tries = 1500)
  void whateverIsReadIsReadAsPicocliDoes(@ForAll("lines") List<String> args) {
    PlainArguments.read(args, ENVIRONMENT)
        .ifPresent(
            plain -> {
              CommandLine line = RootCommand.model(ENVIRONMENT, args.subList(0, 1));
              CommandLine.ParseResult result =
                  line.parseArgs(args.toArray(new String[0])).subcommand();
              RootCommand.noteFirstOptions(result);
              Subcommand parsed = (Subcommand) result.commandSpec().userObject();
              assertThat(plain)
                  .usingRecursiveComparison()
                  .ignoringFields("environment", "firstOptions")
                  .isEqualTo(parsed);
              assertThat(plain.firstOptions.keySet())
                  .containsExactlyElementsOf(parsed.firstOptions.keySet());
            });
  }

  @Provide
  Arbitrary<List<String>> lines() {
    return Arbitraries.of(Subcommand.NAMES)
        .flatMap(
            name -> {
              Arbitrary<String> option =
                  Arbitraries.of(
                      MODEL.getSubcommands().get(name).getCommandSpec().optionsMap().keySet());
              Arbitrary<String> value =
                  Arbitraries.of(
                      "a b",
                      "-",
                      "--",
                      "",
                      "-3",
                      "010",
                      "2k",
                      "auto",
                      "FULL",
                      "96x24",
                      "true",
                      "@a",
                      "${user.home}",
                      "\"q\"",
                      "decode",
                      "k=v");
              Arbitrary<List<String>> piece =
                  Arbitraries.oneOf(
                      option.map(List::of),
                      value.map(List::of),
                      option.flatMap(typed -> value.map(text -> List.of(typed, text))));
              return piece
                  .list()
                  .ofMaxSize(3)
                  .map(
                      pieces -> {
                        List<String> args = new ArrayList<>(List.of(name));
                        pieces.forEach(args::addAll);
                        args.addAll(
                            List.of("encode", "channel").contains(name)
                                ? List.of("in", "-o", "out")
                                : List.of("in"));
                        return args;
                      });
            });
  }
}
