package org.gantryris.node;

import org.gantryris.access.Permission;
import org.gantryris.common.AboutNobody;

/** Something that is wrong with Gantry or its surroundings. It names no patient, since it is mailed. */
@AboutNobody
public record Alert(Kind kind, String subject, String text) {
    /** With the permission of those who can act on it. */
    public enum Kind {
        DATABASE(Permission.VIEW),
        CRITICAL_RESULT(Permission.NOTIFY),
        QUEUES_HELD(Permission.WATCH_INTERFACES),
        QUEUE(Permission.WATCH_INTERFACES),
        SILENCE(Permission.WATCH_INTERFACES),
        DISK(Permission.OPERATE),
        BACKUP(Permission.OPERATE),
        CERTIFICATE(Permission.OPERATE),
        DOWNTIME_LIST(Permission.OPERATE),
        MAIL(Permission.OPERATE);

        final Permission audience;

        Kind(Permission audience) {
            this.audience = audience;
        }
    }

    /** The same while it lasts, whatever its text says. */
    String key() {
        return kind + " " + subject;
    }
}
