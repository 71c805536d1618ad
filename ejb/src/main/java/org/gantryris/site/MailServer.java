package org.gantryris.site;

/** Where Gantry hands in its mail. An empty user does not log in. */
public record MailServer(String from, String host, int port, Security security, String user, String password) {
    public static final String ADDRESS = "[\\w.+'-]+@[\\w.-]+";

    public enum Security {
        NONE,
        STARTTLS,
        TLS
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
