package org.triscan.system;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The options that only one system understands, each filed under its own type. */
public final class Settings {
  private final Map<Class<?>, Object> values = new HashMap<>();

  public <T> void put(Class<T> type, T value) {
    values.put(type, value);
  }

  public <T> Optional<T> get(Class<T> type) {
    return Optional.ofNullable(values.get(type)).map(type::cast);
  }
}
