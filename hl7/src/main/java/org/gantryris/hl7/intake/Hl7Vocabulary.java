package org.gantryris.hl7.intake;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.Optional;
import org.gantryris.hl7.message.CharacterSets;
import org.gantryris.site.file.Vocabulary;

/** Judges the HL7 words in the set-up. */
@ApplicationScoped
public class Hl7Vocabulary implements Vocabulary {
    @Override
    public Optional<String> objection(Kind kind, String word) {
        return kind == Kind.HL7_CHARACTER_SET && CharacterSets.named(word).isEmpty()
                ? Optional.of("is not a character set such as 8859/1, UTF-8 or windows-1251")
                : Optional.empty();
    }
}
