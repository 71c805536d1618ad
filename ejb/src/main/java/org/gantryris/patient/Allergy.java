package org.gantryris.patient;

import org.jspecify.annotations.Nullable;

/** What a command says about one allergy. Severity and reaction are null and empty where it says nothing. */
public record Allergy(String allergen, @Nullable Severity severity, String reaction) {
    /** The names are stored. */
    public enum Severity {
        SEVERE,
        MODERATE,
        MILD
    }

    public Allergy {
        allergen = allergen.replace('\0', ' ').strip();
        reaction = reaction.replace('\0', ' ').strip();
    }
}
