package org.gantryris.server.system;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.gantryris.dicom.wire.OutsideProgram;

/** Keys and certificates made by OpenSSL. Each NAME has NAME.key and NAME.crt; only "stranger" is not from the authority "ca". */
public record Certificates(Path folder) {
    private static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";

    public static Certificates in(Path folder) {
        Certificates made = new Certificates(folder);
        made.selfSigned("ca", "basicConstraints=CA:TRUE");
        made.selfSigned("stranger", "subjectAltName=IP:127.0.0.1");
        made.issue("gantry", "rsa:2048", "DNS:localhost");
        made.issue("peer", EC, "IP:127.0.0.1");
        made.issue("misnamed", EC, "DNS:other.example");
        return made;
    }

    private void selfSigned(String name, String extension) {
        create(name, EC, "-addext " + extension);
    }

    private void issue(String name, String kind, String host) {
        create(
                name,
                kind,
                "-CA @ca.crt -CAkey @ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=" + host);
    }

    private void create(String name, String kind, String more) {
        openssl("req -x509 -nodes -days 30 -newkey " + kind + " -subj /CN=" + name + " -keyout @" + name + ".key -out @"
                + name + ".crt " + more);
    }

    public void openssl(String line) {
        OutsideProgram.named("openssl").run((Object[]) words(line)).orFail();
    }
    /** Splits a command line, in which a word that begins with an at sign is a file of the folder. */
    public String[] words(String line) {
        return Stream.of(line.strip().split(" +"))
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
    }
}
