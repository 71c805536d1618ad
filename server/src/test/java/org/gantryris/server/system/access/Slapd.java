package org.gantryris.server.system.access;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.server.platform.FreePorts;

/** OpenLDAP with StartTLS, in which only Gantry's own account may search. Every password is {@link #PASSWORD}. */
final class Slapd implements AutoCloseable {
    static final String BASE = "dc=hospital,dc=example";
    static final String SEARCHER = "cn=gantry," + BASE;
    static final String PASSWORD = "a-directory-password";

    private static final String CONFIGURATION = """
        include /etc/ldap/schema/core.schema
        include /etc/ldap/schema/cosine.schema
        include /etc/ldap/schema/inetorgperson.schema
        modulepath /usr/lib/ldap
        moduleload back_mdb
        TLSCertificateFile "%1$s/peer.crt"
        TLSCertificateKeyFile "%1$s/peer.key"
        security tls=1
        database mdb
        suffix "%2$s"
        directory "%1$s/ldap"
        access to attrs=userPassword by anonymous auth
        access to * by dn.exact="%3$s" read by anonymous auth
        """;

    private final int port = FreePorts.HL7 + FreePorts.offset();
    private final OutsideProgram.Running running;

    /** Each user is in the one group, and the folder holds {@link Certificates}. */
    Slapd(Path folder, Map<String, String> groupByUser) throws IOException {
        Files.createDirectory(folder.resolve("ldap"));
        Path configuration =
                Files.writeString(folder.resolve("slapd.conf"), CONFIGURATION.formatted(folder, BASE, SEARCHER));
        StringBuilder entries = new StringBuilder("""
            dn: %s
            objectClass: domain

            dn: %s
            objectClass: person
            sn: Gantry
            userPassword: %s
            """.formatted(BASE, SEARCHER, PASSWORD));
        groupByUser.forEach((user, group) -> entries.append("""

            dn: uid=%1$s,%3$s
            objectClass: inetOrgPerson
            cn: %1$s
            sn: Staff
            userPassword: %4$s

            dn: cn=%2$s,%3$s
            objectClass: groupOfNames
            member: uid=%1$s,%3$s
            """.formatted(user, group, BASE, PASSWORD)));
        OutsideProgram.named("slapadd")
                .run("-f", configuration, "-l", Files.writeString(folder.resolve("entries.ldif"), entries))
                .orFail();
        running = OutsideProgram.named("slapd").start("-d", "none", "-f", configuration, "-h", url());
        await().until(() -> running.output().contains("slapd starting"));
    }

    String url() {
        return "ldap://127.0.0.1:" + port;
    }

    @Override
    public void close() {
        running.close();
    }
}
