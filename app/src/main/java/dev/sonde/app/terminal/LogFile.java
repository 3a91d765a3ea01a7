package dev.sonde.app.terminal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** While it is open, everything that is logged goes to this file. Otherwise it goes nowhere. */
public final class LogFile implements AutoCloseable {
  private final FileAppender<ILoggingEvent> appender = new FileAppender<>();
  private final Logger root;

  /** The system property that is true when sonde runs as the command, and not as a library. */
  public static final String OWNS_LOGGING = "sonde.owns-logging";

  /**
   * Found by Logback as a service; without it, Logback would print everything to standard output. A
   * program that calls the Java API keeps its own logging.
   */
  public static final class LogbackDefaults extends ContextAwareBase implements Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext context) {
      context.getLogger("io.jhdf").setLevel(Level.OFF); // It logs every read.
      if (Boolean.getBoolean(OWNS_LOGGING)) {
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.INFO);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
      }
      if (System.getProperty("logback.configurationFile") == null
          && Stream.of("/logback.xml", "/logback-test.xml")
              .allMatch(name -> LogbackDefaults.class.getResource(name) == null)) {
        Stream.of("dev.sonde", "akka", "org.sqlite")
            .forEach(name -> context.getLogger(name).setLevel(Level.ERROR));
      }
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
  }

  public LogFile(Path file) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSX, UTC} %-5level %msg%n");
    encoder.start();
    appender.setContext(context);
    appender.setFile(file.toString());
    appender.setEncoder(encoder);
    appender.start();
    root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(appender);
  }

  @Override
  public void close() {
    root.detachAppender(appender);
    appender.stop();
  }
}
