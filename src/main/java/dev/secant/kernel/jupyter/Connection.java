package dev.secant.kernel.jupyter;

import com.google.gson.JsonObject;
import dev.secant.kernel.notebook.Json;
import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import io.github.spencerpark.jupyter.kernel.history.HistoryEntry;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageContext;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.publish.PublishError;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteResult;
import io.github.spencerpark.jupyter.messages.publish.PublishStatus;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import io.github.spencerpark.jupyter.messages.publish.PublishStream.StreamType;
import io.github.spencerpark.jupyter.messages.reply.ErrorReply;
import io.github.spencerpark.jupyter.messages.reply.ExecuteReply;
import io.github.spencerpark.jupyter.messages.reply.HistoryReply;
import io.github.spencerpark.jupyter.messages.reply.KernelInfoReply;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * IJava's connection to Jupyter with corrections: printed text is sent in batches, a silent request
 * has no output, output from an interrupted thread is safe, errors are reported under their own
 * class names, and an error or interrupt cancels the cells queued behind it.
 */
final class Connection extends JupyterConnection {
  private final SecantKernel kernel;
  private final ScheduledExecutorService publisher =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "secant-output"));

  Connection(KernelConnectionProperties properties, SecantKernel kernel)
      throws GeneralSecurityException {
    super(properties);
    this.kernel = kernel;
  }

  @Override
  public ShellReplyEnvironment prepareReplyEnv(ShellChannel channel, MessageContext request) {
    return new Replies(channel, request);
  }

  /** The protocol requires a status in every reply. */
  private static final class InformationWithStatus extends KernelInfoReply {
    @SuppressWarnings("unused") // Gson reads it.
    final String status = "ok";

    InformationWithStatus(KernelInfoReply given) {
      super(
          given.getProtocolVersion(),
          given.getImplementationName(),
          given.getImplementationVersion(),
          given.getLangInfo(),
          given.getBanner(),
          given.getHelpLinks());
    }
  }

  /** The protocol's form: session, count, and the input alone or paired with the output. */
  private static List<Object> tuple(HistoryEntry cell) {
    return List.of(
        cell.getSession(),
        cell.getCellNumber(),
        cell.hasOutput() ? List.of(cell.getInput(), cell.getOutput()) : cell.getInput());
  }

  /** The values that a front end asks for along with a cell. */
  private Map<String, Object> userExpressions(ExecuteRequest request) {
    Map<String, Object> values = new LinkedHashMap<>();
    Objects.requireNonNullElse(request.getUserExpr(), Map.<String, String>of())
        .forEach(
            (name, code) -> {
              try {
                JsonObject value =
                    Json.of(DisplayData.emptyIfNull(kernel.runCell(code, kernel.cellCount())))
                        .getAsJsonObject();
                values.put(
                    name,
                    Map.of(
                        "status",
                        "ok",
                        "data",
                        value.get("data"),
                        "metadata",
                        Json.object(value, "metadata")));
              } catch (CellFailure failure) {
                values.put(
                    name,
                    Map.of(
                        "status",
                        "error",
                        "ename",
                        failure.name(),
                        "evalue",
                        failure.message(),
                        "traceback",
                        failure.traceback()));
              }
            });
    return values;
  }

  private final class Replies extends ShellReplyEnvironment {
    private final Thread handler = Thread.currentThread();
    private final ShellChannel channel;
    private final List<Message<?>> queued = new ArrayList<>();

    private final StreamBatcher printed =
        new StreamBatcher(
            publisher,
            text ->
                getIopub()
                    .sendMessage(new Message<>(getContext(), PublishStream.MESSAGE_TYPE, text)));
    private final @Nullable ExecuteRequest execution;
    private String value = "";

    Replies(ShellChannel channel, MessageContext request) {
      super(channel, Connection.this.stdin, Connection.this.iopub, request);
      this.channel = channel;
      execution =
          request instanceof Message<?> message
                  && message.getContent() instanceof ExecuteRequest execute
              ? execute
              : null;
    }

    private boolean isSilent() {
      return execution != null && execution.isSilent();
    }

    @Override
    public void writeToStdOut(String text) {
      print(StreamType.OUT, text);
    }

    @Override
    public void writeToStdErr(String text) {
      print(StreamType.ERR, text);
    }

    private void print(StreamType stream, String text) {
      if (!isSilent()) {
        printed.print(stream, text);
      }
    }

    @Override
    public String readFromStdIn(String prompt, boolean isPassword) {
      printed.flush();
      return super.readFromStdIn(prompt, isPassword);
    }

    @Override
    public void publish(Message<?> message) {
      if (isSilent() && !(message.getContent() instanceof PublishStatus)) {
        return;
      }
      if (message.getContent() instanceof PublishExecuteResult result) {
        value = String.valueOf(result.getData(MIMEType.TEXT_PLAIN));
      }
      printed.flush();
      if (Thread.currentThread().equals(handler) && message.getContent() instanceof PublishStatus) {
        // IJava may defer this one.
        super.publish(message);
      } else {
        // The socket closes for good if a thread writes to it with its interrupt flag set.
        CompletableFuture.runAsync(() -> getIopub().sendMessage(message), publisher).join();
      }
    }

    @Override
    public <T extends ContentType<T>> void publish(T content) {
      CellFailure failure = content instanceof PublishError ? kernel.failure().orElse(null) : null;
      if (failure == null) {
        super.publish(content);
      } else {
        super.publish(new PublishError(failure.name(), failure.message(), failure.traceback()));
      }
    }

    @Override
    public <T extends ContentType<T>> void reply(T content) {
      if (content instanceof KernelInfoReply information) {
        super.<KernelInfoReply>reply(new InformationWithStatus(information));
      } else if (content instanceof HistoryReply history) {
        replyOk(
            HistoryReply.MESSAGE_TYPE,
            Map.of("history", history.getHistory().stream().map(Connection::tuple).toList()));
      } else if (content instanceof ExecuteReply done && execution != null) {
        addToHistory(execution);
        replyOk(
            ExecuteReply.MESSAGE_TYPE,
            Map.of(
                "execution_count",
                done.getExecutionCount(),
                "payload",
                List.of(),
                "user_expressions",
                userExpressions(execution)));
      } else {
        super.reply(content);
      }
    }

    /** Sends plain JSON, where IJava's class for the reply would not give the protocol's form. */
    @SuppressWarnings("unchecked")
    private void replyOk(MessageType<?> type, Map<String, Object> fields) {
      Map<String, Object> content = new LinkedHashMap<>(fields);
      content.put("status", "ok");
      reply(new Message<>(getContext(), (MessageType<Object>) type, content));
    }

    private void addToHistory(ExecuteRequest request) {
      if (request.shouldStoreHistory() && !request.isSilent()) {
        kernel.addToHistory(request.getCode(), value);
      }
    }

    @Override
    public void replyError(MessageType<?> type, ErrorReply error) {
      CellFailure failure = kernel.failure().orElse(null);
      if (failure == null || execution == null) {
        super.replyError(type, error);
        return;
      }
      addToHistory(execution);
      // Whatever waits now was sent before the front end could know of the error.
      while (execution.shouldStopOnError()
          && !isSilent()
          && (channel.getEvents() & ZMQ.Poller.POLLIN) != 0) {
        queued.add(channel.readMessage());
      }
      ErrorReply named = new ErrorReply(failure.name(), failure.message(), failure.traceback());
      named.setExecutionCount(kernel.cellCount());
      super.replyError(type, named);
    }

    @Override
    public void resolveDeferrals() {
      printed.flush();
      super.resolveDeferrals();
      while (!queued.isEmpty()) {
        answer(queued.remove(0));
      }
    }

    private <T> void answer(Message<T> request) {
      Replies replies = new Replies(channel, request);
      var handling = getHandler(request.getHeader().getType());
      if (request.getContent() instanceof ExecuteRequest) {
        replies.setBusyDeferIdle();
        replies.reply(
            new Message<>(
                request,
                ExecuteReply.MESSAGE_TYPE.error(),
                new ErrorReply("Skipped", "an earlier cell failed", List.of())));
      } else if (handling != null) {
        handling.handle(replies, request);
      }
      replies.resolveDeferrals();
    }
  }
}
