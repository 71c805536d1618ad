package org.gantryris.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads PEM files. Text around the blocks is passed over, so one file may hold both key and certificates. */
final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final int MAX_BYTES = 4 << 20;
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION_0 = {0x02, 0x01, 0x00};

    private Pem() {}

    /** At least one, in the file's order. */
    static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> found = new ArrayList<>();
        for (MatchResult block : blocks(file, "CERTIFICATE")) {
            try {
                found.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(
                                new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(2)))));
            } catch (CertificateException | IllegalArgumentException e) {
                throw new PemException("Certificate " + (found.size() + 1) + " in " + file + " is damaged.", e);
            }
        }
        if (found.isEmpty()) {
            throw new PemException(file + " holds no PEM certificate, which begins with -----BEGIN CERTIFICATE-----.");
        }
        return List.copyOf(found);
    }

    /** The private half of a certificate's key, from PKCS#8, PKCS#1 or SEC 1. */
    static PrivateKey privateKey(Path file, PublicKey of, Path certificateFile) {
        if (!of.getAlgorithm().matches("RSA|EC")) {
            throw new PemException("The certificate in " + certificateFile + " has a key of the kind "
                    + of.getAlgorithm() + ", but Gantry needs RSA or EC.");
        }
        MatchResult block = blocks(file, ".*PRIVATE KEY").stream()
                .findFirst()
                .orElseThrow(() -> new PemException(file
                        + " holds no PEM private key, which begins with a line such as -----BEGIN PRIVATE KEY-----."));
        if (block.group(1).startsWith("ENCRYPTED") || block.group(2).contains("Proc-Type:")) {
            throw new PemException(
                    "The key in " + file + " has a passphrase; write a copy without one, with openssl pkey.");
        }
        String mismatch =
                "The key in " + file + " does not belong to the first certificate in " + certificateFile + ".";
        try {
            byte[] der = Base64.getMimeDecoder().decode(block.group(2));
            PrivateKey key = KeyFactory.getInstance(of.getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(block.group(1).equals("PRIVATE KEY") ? der : asPkcs8(der, of)));
            if (!arePair(key, of)) {
                throw new PemException(mismatch);
            }
            return key;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new PemException(mismatch.replace(" does not belong", " is damaged, or does not belong"), e);
        }
    }

    private static boolean arePair(PrivateKey key, PublicKey of) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(of.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        signature.update(VERSION_0);
        byte[] signed = signature.sign();
        signature.initVerify(of);
        signature.update(VERSION_0);
        return signature.verify(signed);
    }

    /** Java reads only PKCS#8, which is the older form after the name of its algorithm. The public key begins with that name. */
    private static byte[] asPkcs8(byte[] key, PublicKey of) {
        byte[] info = of.getEncoded();
        int algorithm = 2 + (info[1] < 0 ? info[1] & 0x7F : 0);
        return element(
                SEQUENCE,
                VERSION_0,
                Arrays.copyOfRange(info, algorithm, algorithm + 2 + info[algorithm + 1]),
                element(OCTET_STRING, key));
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        if (length > 0xFF) {
            der.write(0x82);
            der.write(length >> 8);
        } else if (length > 0x7F) {
            der.write(0x81);
        }
        der.write(length);
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }

    private static List<MatchResult> blocks(Path file, String label) {
        try (InputStream in = Files.newInputStream(file)) {
            return BLOCK.matcher(new String(in.readNBytes(MAX_BYTES), ISO_8859_1))
                    .results()
                    .filter(block -> block.group(1).matches(label))
                    .toList();
        } catch (NoSuchFileException e) {
            throw new PemException("The file " + file + " does not exist.", e);
        } catch (IOException e) {
            throw new PemException(
                    "The file " + file + " cannot be read ("
                            + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()) + ").",
                    e);
        }
    }
}
