package org.gantryris.server;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.gantryris.server.platform.WildFly;

/**
 * Follows WildFly's standard output. Besides the end of the boot it carries the application's messages to the
 * launcher, a line each: {@code progress TEXT}, {@code notice TEXT}, {@code listening LABEL<tab>ADDRESS} and
 * {@code failure SENTENCE}.
 */
final class ServerOutput implements Consumer<String> {
    private static final Logger LOG = Logger.getLogger(ServerOutput.class.getName());

    private final Console console;
    private final CompletableFuture<String> failure;
    private final String failedDeployment;
    private final List<String> listeners = new CopyOnWriteArrayList<>();
    private volatile boolean booted;

    /**
     * Reports a failure by completing the future with its sentence, so the first one wins.
     *
     * @param failedDeployment the sentence for a failure that the application did not explain
     */
    ServerOutput(Console console, CompletableFuture<String> failure, String failedDeployment) {
        this.console = console;
        this.failure = failure;
        this.failedDeployment = failedDeployment;
    }

    @Override
    public void accept(String line) {
        if (line.startsWith(WildFly.BOOTED)) {
            booted = true;
        } else if (line.startsWith(WildFly.BOOTED_WITH_ERRORS)) {
            failure.complete(failedDeployment);
        } else {
            int space = line.indexOf(' ');
            String text = line.substring(space + 1);
            switch (line.substring(0, Math.max(space, 0))) {
                case "progress" -> console.progress(text);
                case "notice" -> console.notice(text);
                case "listening" -> listeners.add(text.replace('\t', ' '));
                case "failure" -> failure.complete(text);
                default -> LOG.info(() -> "WildFly printed: " + line);
            }
        }
    }

    boolean booted() {
        return booted;
    }

    /** Each as "LABEL ADDRESS". Sorted, because the listeners start in no fixed order. */
    List<String> listeners() {
        return listeners.stream().sorted().toList();
    }
}
