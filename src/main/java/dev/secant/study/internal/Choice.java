package dev.secant.study.internal;

import dev.secant.study.Setting;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** A setting given by its values. */
record Choice(Map<String, Object> values) implements Setting, Serializable {
  Choice and(String factor, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(values);
    more.put(factor, value);
    return new Choice(more);
  }

  Map<String, String> labels() {
    Map<String, String> labels = new LinkedHashMap<>();
    values.forEach((factor, value) -> labels.put(factor, value.toString()));
    return labels;
  }

  /** This setting, noting in {@code read} each factor that is asked for. */
  Setting noting(Map<String, Object> read) {
    return new Setting() {
      @Override
      public <T> T get(String factor, Class<T> type) {
        T value = Choice.this.get(factor, type);
        read.put(factor, value);
        return value;
      }
    };
  }

  @Override
  public <T> T get(String factor, Class<T> type) {
    Object value = values.get(factor);
    if (value == null) {
      throw new IllegalArgumentException(
          "There is no factor \"%s\"; the factors are %s. Add it with over(...)."
              .formatted(factor, values.keySet()));
    }
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(
          "The factor \"%s\" is the %s %s, but was asked for as %s."
              .formatted(factor, value.getClass().getSimpleName(), value, type.getSimpleName()));
    }
    return type.cast(value);
  }
}
