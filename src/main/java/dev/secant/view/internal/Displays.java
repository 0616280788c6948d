package dev.secant.view.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns the value of a notebook cell into what the notebook shows. */
public final class Displays {
  private static final ClassValue<Optional<Display<?>>> BY_TYPE =
      new ClassValue<>() {
        @Override
        protected Optional<Display<?>> computeValue(Class<?> type) {
          return lineage(type).stream().flatMap(t -> named(t).stream()).findFirst();
        }
      };

  private Displays() {}

  /**
   * The value by MIME type, always with text/plain and with images in base 64; empty for a value
   * that has no view.
   */
  public static Optional<Map<String, String>> of(@Nullable Object value) {
    if (value == null) {
      return Optional.empty();
    } else if (value instanceof Chart<?, ?> chart) {
      return Optional.of(picture(chart));
    } else if (value instanceof Column<?> column) {
      return of(Table.create("", column));
    } else if (value.getClass().isArray()) {
      return ArrayCards.of(value).map(Card::bundle);
    }
    return BY_TYPE.get(value.getClass()).map(display -> show(display, value));
  }

  /** The table that stands for a value in a file. */
  public static Optional<Table> table(Object value) {
    return BY_TYPE.get(value.getClass()).flatMap(display -> table(display, value));
  }

  /** The width at which to show one of our images, which have more pixels than that to be crisp. */
  public static int width(String base64Png) {
    byte[] header = Base64.getDecoder().decode(base64Png.substring(0, 32));
    return ByteBuffer.wrap(header).getInt(16) / Pictures.SCALE;
  }

  static Map<String, String> picture(Chart<?, ?> chart) {
    String title = chart.getTitle().isEmpty() ? "Chart" : "Chart: " + chart.getTitle();
    try {
      String png = Base64.getEncoder().encodeToString(Pictures.png(chart, false));
      return Map.of("text/plain", title, "image/png", png);
    } catch (IllegalStateException | IllegalArgumentException e) {
      return Card.outcome("Not drawn", Tone.WARNING, title, "")
          .paragraph(String.valueOf(e.getMessage()))
          .bundle();
    }
  }

  private static <T> Map<String, String> show(Display<T> display, Object value) {
    return display.show(display.type().cast(value));
  }

  private static <T> Optional<Table> table(Display<T> display, Object value) {
    return display.table(display.type().cast(value));
  }

  /** The class, its superclasses, then their interfaces from the nearest outwards. */
  private static List<Class<?>> lineage(Class<?> type) {
    List<Class<?>> types = new ArrayList<>();
    for (Class<?> t = type; t != null; t = t.getSuperclass()) {
      types.add(t);
    }
    for (int i = 0; i < types.size(); i++) {
      types.addAll(List.of(types.get(i).getInterfaces()));
    }
    return types;
  }

  private static Optional<Display<?>> named(Class<?> type) {
    String name = Displays.class.getPackageName() + "." + type.getSimpleName() + "Display";
    try {
      Object found = Class.forName(name).getDeclaredConstructor().newInstance();
      return found instanceof Display<?> display && display.type() == type
          ? Optional.of(display)
          : Optional.empty();
    } catch (ClassNotFoundException | NoSuchMethodException | NoClassDefFoundError e) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot create " + name, e);
    }
  }
}
