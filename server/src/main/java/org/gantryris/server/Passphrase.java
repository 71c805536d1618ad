package org.gantryris.server;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Map;
import java.util.zip.ZipException;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.SymmetricKeyAlgorithmTags;
import org.bouncycastle.openpgp.PGPEncryptedDataGenerator;
import org.bouncycastle.openpgp.PGPEncryptedDataList;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPLiteralDataGenerator;
import org.bouncycastle.openpgp.PGPPBEEncryptedData;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEDataDecryptorFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEKeyEncryptionMethodGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPGPDataEncryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.gantryris.server.platform.LaunchException;

/** Encrypts backups as OpenPGP messages (RFC 4880) under AES-256, so that GnuPG opens them too. An empty one encrypts nothing. */
final class Passphrase {
    static final String VARIABLE = "GANTRY_BACKUP_PASSPHRASE";

    /** The most that the format can ask of whoever guesses. */
    private static final int MOST_ITERATIONS = 0xFF;

    private static final int GZIP_FIRST_BYTE = 0x1F;
    private static final int BUFFER = 1 << 16;

    private final String text;

    Passphrase(Map<String, String> environment) {
        text = environment.getOrDefault(VARIABLE, "");
    }

    boolean isSet() {
        return !text.isEmpty();
    }

    /** Closing the result closes the file. */
    OutputStream encrypt(OutputStream file) throws IOException {
        if (!isSet()) {
            return file;
        }
        try {
            var generator = new PGPEncryptedDataGenerator(
                    new BcPGPDataEncryptorBuilder(SymmetricKeyAlgorithmTags.AES_256).setWithIntegrityPacket(true));
            generator.addMethod(new BcPBEKeyEncryptionMethodGenerator(
                    text.toCharArray(),
                    new BcPGPDigestCalculatorProvider().get(HashAlgorithmTags.SHA256),
                    MOST_ITERATIONS));
            OutputStream encrypted = generator.open(file, new byte[BUFFER]);
            OutputStream literal = new PGPLiteralDataGenerator()
                    .open(encrypted, PGPLiteralData.BINARY, "", java.util.Date.from(Instant.now()), new byte[BUFFER]);
            return new BufferedOutputStream(literal) {
                @Override
                public void close() throws IOException {
                    try (file;
                            encrypted) {
                        super.close();
                    }
                }
            };
        } catch (PGPException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** A file that is not encrypted passes as it is. */
    InputStream decrypt(InputStream raw) throws IOException {
        var file = new BufferedInputStream(raw, BUFFER);
        file.mark(1);
        int first = file.read();
        file.reset();
        boolean beginsPacket = first >= 0x80;
        if (first == GZIP_FIRST_BYTE || !beginsPacket) {
            return file;
        }
        if (!isSet()) {
            throw new LaunchException("The backup is encrypted; set " + VARIABLE + ".");
        }
        try {
            if (new BcPGPObjectFactory(file).nextObject() instanceof PGPEncryptedDataList list
                    && list.get(0) instanceof PGPPBEEncryptedData data
                    && new BcPGPObjectFactory(data.getDataStream(new BcPBEDataDecryptorFactory(
                                            text.toCharArray(), new BcPGPDigestCalculatorProvider())))
                                    .nextObject()
                            instanceof PGPLiteralData literal) {
                return checkedAtItsEnd(literal.getInputStream(), data, file);
            }
            throw new ZipException("no encrypted backup");
        } catch (PGPException e) {
            throw new LaunchException(
                    "The backup does not open with " + VARIABLE + "; the passphrase is wrong, or the file is damaged.",
                    e);
        }
    }

    /** gzip need not read to the end, so closing does, and then checks the seal. */
    private static InputStream checkedAtItsEnd(InputStream content, PGPPBEEncryptedData data, InputStream file) {
        return new FilterInputStream(content) {
            @Override
            public void close() throws IOException {
                try (file) {
                    content.transferTo(OutputStream.nullOutputStream());
                    if (!data.verify()) {
                        throw new ZipException("the seal is broken");
                    }
                } catch (PGPException e) {
                    throw new ZipException(e.getMessage());
                }
            }
        };
    }
}
