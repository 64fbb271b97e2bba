package org.triscan.cli;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.triscan.signal.TriscanException;

/**
 * Reads a plain, correct command line without picocli, whose start takes a fifth of a small job's
 * time. Anything else, such as a mistake, a request for help or {@code -qy}, is left to picocli, so
 * it alone words the messages.
 *
 * <p>The table in options.txt is generated from picocli's model. A row holds a command, an option's
 * name or {@link #INPUTS}, the field that takes it, and whether it is required.
 */
final class PlainArguments {
  static final String INPUTS = "INPUT";

  private record Slot(String path, boolean required) {}

  private final Subcommand command;
  private final Map<String, Slot> slots = new HashMap<>();
  private final Set<String> filled = new HashSet<>();

  private PlainArguments(String name, Environment environment) {
    command = Subcommand.named(name, environment);
    for (String row : Main.resource("options.txt").split("\n", -1)) {
      if (row.startsWith(name + " ")) {
        String[] cells = row.split(" ", -1);
        slots.put(cells[1], new Slot(cells[2], cells[3].equals("required")));
      }
    }
  }

  /** The command with its options set, if the arguments are plain. */
  static Optional<Subcommand> read(List<String> args, Environment environment) {
    if (args.isEmpty() || !Subcommand.NAMES.contains(args.get(0))) {
      return Optional.empty();
    }
    PlainArguments reader = new PlainArguments(args.get(0), environment);
    try {
      return reader.takeAll(args.listIterator(1)) ? Optional.of(reader.command) : Optional.empty();
    } catch (TriscanException | NumberFormatException badValue) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("options.txt is out of date", e);
    }
  }

  private boolean takeAll(Iterator<String> args) throws ReflectiveOperationException {
    while (args.hasNext()) {
      String arg = args.next();
      Slot slot = slots.get(isValue(arg) ? INPUTS : arg);
      if (slot == null || !take(slot, isValue(arg) ? List.of(arg).iterator() : args)) {
        return false;
      }
      if (slot.path().contains(".")) {
        command.firstOptions.putIfAbsent(slot.path().substring(0, slot.path().indexOf('.')), arg);
      }
    }
    return slots.values().stream()
        .allMatch(slot -> !slot.required() || filled.contains(slot.path()));
  }

  private static boolean isValue(String arg) {
    return arg.equals(Environment.PIPE) || !(arg.isEmpty() || arg.startsWith("-"));
  }

  private boolean take(Slot slot, Iterator<String> values) throws ReflectiveOperationException {
    int dot = slot.path().indexOf('.');
    Object owner = dot < 0 ? command : field(command, slot.path().substring(0, dot)).get(command);
    Field field = field(owner, slot.path().substring(dot + 1));
    boolean first = filled.add(slot.path());
    if (field.getType() == boolean.class) {
      field.set(owner, true);
      return first;
    }
    String text = values.hasNext() ? values.next() : "";
    if (!isValue(text)) {
      return false;
    }
    if (field.get(owner) instanceof List<?> earlier) {
      List<Object> all = new ArrayList<>(earlier);
      all.add(text);
      field.set(owner, all);
      return true;
    }
    field.set(owner, Values.read(field.getType(), "", text));
    return first;
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    try {
      return owner.getClass().getDeclaredField(name);
    } catch (NoSuchFieldException inherited) {
      return Subcommand.class.getDeclaredField(name);
    }
  }
}
