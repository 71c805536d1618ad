package org.gantryris.dicom.services;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.Optional;
import org.gantryris.dicom.services.worklist.WorklistAttributes;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.site.file.Vocabulary;

/** Judges the DICOM words in the set-up. */
@ApplicationScoped
public class DicomVocabulary implements Vocabulary {
    @Override
    public Optional<String> objection(Kind kind, String word) {
        if (kind == Kind.WITHHELD_ATTRIBUTE) {
            return WorklistAttributes.objectionToWithholding(word);
        }
        if (kind == Kind.DICOM_CHARACTER_SET) {
            try {
                SpecificCharacterSet.parse(word);
            } catch (IllegalArgumentException e) {
                return Optional.of("is not a DICOM character set such as ISO_IR 100 or ISO_IR 192");
            }
        }
        return Optional.empty();
    }
}
