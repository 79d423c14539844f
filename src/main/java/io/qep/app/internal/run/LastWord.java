package io.qep.app.internal.run;

import io.qep.app.internal.io.Terminal;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** What is done and said if the process is told to end while this is open. */
public final class LastWord implements AutoCloseable {
  private final Thread onSignal;

  public LastWord(Terminal terminal, Supplier<String> ending) {
    onSignal = new Thread(() -> terminal.say("qep: stopped. " + ending.get()));
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException alreadyEnding) {
      // Nothing may be reported as finished meanwhile.
      while (true) {
        LockSupport.park();
      }
    }
  }
}
