package org.gantryris.audit;

import org.gantryris.store.Fragment;

/** Passes audit records on to another system. The package that speaks to it supplies the bean. */
public interface Forwarding {
    /** By the set-up as last read, which is current for the observers of a transaction. */
    boolean isSetUp();

    /** A statement that queues the audit rows named {@code a}, if the set-up asks for it. */
    Fragment queue();
}
