package org.gantryris.site.file;

import java.util.Optional;

/** Words in the set-up that only a protocol adapter can judge. Each adapter supplies its own as a bean. */
public interface Vocabulary {
    Vocabulary ANY = (kind, word) -> Optional.empty();

    enum Kind {
        DICOM_CHARACTER_SET,
        WITHHELD_ATTRIBUTE,
        HL7_CHARACTER_SET
    }

    /** What is wrong with the word, as the end of a sentence; empty if nothing is, or if the kind is not this one's. */
    Optional<String> objection(Kind kind, String word);
}
