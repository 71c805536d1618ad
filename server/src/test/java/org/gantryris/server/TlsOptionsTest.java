package org.gantryris.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.server.system.Certificates;
import org.gantryris.tls.Credentials;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class TlsOptionsTest {
    private static Certificates files;

    @BeforeAll
    static void makeFiles(@TempDir Path folder) throws IOException {
        files = Certificates.in(folder);
        files.openssl("rsa -traditional -in @gantry.key -out @pkcs1.key");
        files.openssl("ec -in @peer.key -out @sec1.key");
        files.openssl("pkey -in @gantry.key -aes128 -passout pass:hush -out @locked.key");
        files.openssl("ec -in @peer.key -aes128 -passout pass:hush -out @locked-sec1.key");
        files.openssl("x509 -in @gantry.crt -outform DER -out @gantry.der");
        Files.writeString(
                folder.resolve("all.pem"),
                ("Bag Attributes\n" + text("pkcs1.key") + text("gantry.crt") + text("ca.crt")).replace("\n", "\r\n"));
        Files.writeString(folder.resolve("mixed.crt"), text("gantry.crt") + text("stranger.crt"));
        Files.writeString(folder.resolve("cut.crt"), text("gantry.crt").replaceFirst("\n.+\n", "\n"));
    }

    private static String text(String name) throws IOException {
        return Files.readString(files.folder().resolve(name));
    }

    private static TlsOptions parse(Map<String, String> environment, String line) {
        CommandLine command = Gantry.commandLine(environment);
        command.parseArgs(files.words("run " + line));
        return command.getSubcommands().get("run").<RunCommand>getCommand().options.tls;
    }

    @ParameterizedTest
    @CsvSource({
        "--tls-cert @gantry.crt --tls-key @gantry.key, gantry",
        "--tls-cert @gantry.crt --tls-key @pkcs1.key, gantry",
        "--tls-cert @peer.crt --tls-key @peer.key, peer",
        "--tls-cert @peer.crt --tls-key @sec1.key, peer",
        "--tls-cert @all.pem, gantry"
    })
    void everyUsualFormOfKeyIsRead(String line, String name) throws IOException {
        Credentials read = parse(Map.of(), line).check();
        assertThat(read.certificate().orElseThrow().getSubjectX500Principal().getName())
                .isEqualTo("CN=" + name);
        assertThat(read.asKeyStore("x")).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "--tls-cert @absent.crt, absent.crt does not exist",
        "--tls-cert @gantry.der, holds no PEM certificate",
        "--tls-cert @cut.crt, cut.crt is damaged",
        "--tls-cert @gantry.crt, holds no PEM private key",
        "--tls-cert @peer.crt --tls-key @misnamed.key, does not belong",
        "--tls-cert @gantry.crt --tls-key @sec1.key, does not belong",
        "--tls-cert @peer.crt --tls-key @gantry.key, does not belong",
        "--tls-cert @gantry.crt --tls-key @locked.key, has a passphrase",
        "--tls-cert @peer.crt --tls-key @locked-sec1.key, has a passphrase",
        "--tls-cert @mixed.crt --tls-key @gantry.key, is not the issuer",
        "--tls-ca @ca.key, holds no PEM certificate",
        "--tls-key @gantry.key, needs --tls-cert",
        "--tls-on web, needs a certificate",
        "--tls-on http, takes any of",
        "--tls-cert @all.pem --tls-client-auth hl7, needs --tls-ca",
        "--tls-cert @all.pem --tls-on web --tls-client-auth hl7, which has no TLS"
    })
    void aMistakeIsOneSentence(String line, String expected) {
        assertThatThrownBy(() -> parse(Map.of(), line).check())
                .isInstanceOf(LaunchException.class)
                .hasMessageContaining(expected)
                .hasMessageEndingWith(".");
    }

    @Test
    void portsWithoutTlsAreWarnedOfBeyondLoopback() throws IOException {
        InetAddress any = InetAddress.getByAddress(new byte[4]);
        TlsOptions some = parse(Map.of("GANTRY_TLS_ON", "web", "GANTRY_TLS_CERT", files.words("@all.pem")[0]), "");
        assertThat(some.warnings(any, some.check()))
                .singleElement()
                .asString()
                .contains("0.0.0.0 without TLS for dicom, hl7,");
        assertThat(some.warnings(InetAddress.getLoopbackAddress(), some.check()))
                .isEmpty();
        TlsOptions all = parse(Map.of(), "--tls-cert @all.pem");
        assertThat(all.warnings(any, all.check())).isEmpty();
    }
}
