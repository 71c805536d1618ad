package org.gantryris.node;

import org.gantryris.site.Site;

/** A protocol adapter's open ports. Each adapter supplies one as a bean. */
public interface Listener {
    String name();

    /** Opens the ports, or throws what {@link Launch#cannotListen} gives. */
    void start(Site site);

    boolean isListening();

    /** Lets work in flight finish. */
    void stop();
}
