package dev.secant.view.internal;

import dev.secant.grid.Field;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** A field shows as its plot. */
final class FieldDisplay implements Display<Field> {
  @Override
  public Class<Field> type() {
    return Field.class;
  }

  @Override
  public Map<String, String> show(Field field) {
    Map<String, String> bundle = new HashMap<>(Displays.picture(Fields.plot(field)));
    bundle.put("text/plain", field.toString());
    return bundle;
  }

  @Override
  public Optional<Table> table(Field field) {
    return Optional.of(Fields.table(field));
  }
}
