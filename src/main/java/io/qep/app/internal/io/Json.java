package io.qep.app.internal.io;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.qep.models.BadInputException;
import io.qep.models.solver.Estimate;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** JSON for results and run folders. Doubles survive it bit for bit. */
public final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(SerializationFeature.INDENT_OUTPUT)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  /** The published form of a sampled value. */
  public record Value(
      double mean,
      double error,
      @JsonProperty("autocorrelation_time") double autocorrelationTime,
      @JsonProperty("r_hat") double rHat) {}

  public static Value of(Estimate estimate) {
    return new Value(
        estimate.mean(), estimate.error(), estimate.autocorrelationTime(), estimate.rHat());
  }

  public static List<Value> of(List<Estimate> estimates) {
    return estimates.stream().map(Json::of).toList();
  }

  /** An output: a sampled value with its name. */
  public record Output(String name, @JsonUnwrapped Value value) {}

  public static List<Output> named(List<String> names, List<Estimate> estimates) {
    return IntStream.range(0, names.size())
        .mapToObj(k -> new Output(names.get(k), of(estimates.get(k))))
        .toList();
  }

  public static List<String> texts(List<?> warnings) {
    return warnings.stream().map(Object::toString).map(Glossary::inKeys).toList();
  }

  public static String write(Object value) {
    return write(MAPPER.writer(), value);
  }

  /** With the shortest digits that give each number back, which take a third of the time. */
  static String writeQuickly(Object value) {
    return write(MAPPER.writer().with(StreamWriteFeature.USE_FAST_DOUBLE_WRITER), value);
  }

  /** On one line. */
  static String compact(Object value) {
    return write(MAPPER.writer().without(SerializationFeature.INDENT_OUTPUT), value);
  }

  private static String write(ObjectWriter writer, Object value) {
    try {
      return writer.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Refuses a file whose {@code format} is another whole number. */
  public static void requireFormat(JsonNode content, String source, int known) {
    JsonNode format = content.path("format");
    if (format.isInt() && format.intValue() != known) {
      throw new BadInputException(
          source
              + " has format "
              + format
              + ", and this version of qep reads format "
              + (known > 1 ? "1 to " : "")
              + known);
    }
  }

  /** Reads a file that qep wrote. */
  public static <T> T read(Path file, Class<T> type) {
    return parse(TextFile.read(file).text(), file.toString(), type);
  }

  public static <T> T parse(String text, String source, Class<T> type) {
    try {
      T value = MAPPER.readValue(text, type);
      if (value == null) {
        throw new BadInputException(source + " is damaged: it holds null");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new BadInputException(source + " is damaged: " + e.getOriginalMessage(), e);
    }
  }
}
