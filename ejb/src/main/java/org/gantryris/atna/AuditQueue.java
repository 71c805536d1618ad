package org.gantryris.atna;

import org.gantryris.outbox.Recipient;

/** The way of audit records into the outbox, for the server and for commands that work past it. */
public final class AuditQueue {
    static final Recipient REPOSITORY = new Recipient("Syslog", "Audit repository");

    /** Queues the audit rows named {@code a}, if the site has a repository. */
    public static final String INSERT = """
            insert into outbox (protocol, destination, label, content) select '%s', '%s', a.action, %s
            from a where (select definition #>> '{audit,host}' from site) ~ '\\S'""".formatted(REPOSITORY.protocol(), REPOSITORY.name(), QueuedRecord.CONTENT);

    private AuditQueue() {}
}
