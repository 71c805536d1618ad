package org.gantryris.dicom.wire.data;

import java.util.List;
import java.util.Optional;

/** The uncompressed transfer syntaxes. */
public enum TransferSyntax {
    IMPLICIT_VR_LITTLE_ENDIAN("1.2.840.10008.1.2"),
    EXPLICIT_VR_LITTLE_ENDIAN("1.2.840.10008.1.2.1"),
    EXPLICIT_VR_BIG_ENDIAN("1.2.840.10008.1.2.2");

    /** The usual order of preference: explicit VRs keep private attributes readable. */
    public static final List<TransferSyntax> PREFERRED =
            List.of(EXPLICIT_VR_LITTLE_ENDIAN, IMPLICIT_VR_LITTLE_ENDIAN, EXPLICIT_VR_BIG_ENDIAN);

    private final String uid;

    TransferSyntax(String uid) {
        this.uid = uid;
    }

    public static Optional<TransferSyntax> of(String uid) {
        return PREFERRED.stream().filter(syntax -> syntax.uid.equals(uid)).findFirst();
    }

    public String uid() {
        return uid;
    }

    boolean isExplicit() {
        return this != IMPLICIT_VR_LITTLE_ENDIAN;
    }

    boolean isBigEndian() {
        return this == EXPLICIT_VR_BIG_ENDIAN;
    }
}
