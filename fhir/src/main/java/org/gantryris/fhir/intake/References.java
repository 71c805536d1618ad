package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Query;
import org.gantryris.fhir.search.Matches;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Reference;

/** Finds the record that a reference means. It never guesses. */
@ApplicationScoped
public class References {
    @Inject
    private Matches matches;

    @Inject
    private PatientWrites patients;

    /** By an entry of the transaction, a contained patient, an ID, a condition or an identifier. Where it has two of these, they must agree. */
    long resolve(Reference reference, String type, String element, Transaction transaction) {
        Optional<Long> direct = reference.hasReference() || reference.getResource() != null
                ? direct(reference, type, transaction)
                : Optional.empty();
        Optional<Long> logical =
                reference.getIdentifier().hasValue() && !(direct.isPresent() && type.equals("ServiceRequest"))
                        ? matches.only(type, byIdentifier(reference.getIdentifier()), transaction.caller())
                        : Optional.empty();
        if (direct.isPresent() && logical.isPresent() && !direct.equals(logical)) {
            throw new FhirError(409, element + " refers to one " + type + ", and has the identifier of another");
        }
        return (reference.hasReference() ? direct : direct.or(() -> logical))
                .orElseThrow(() -> FhirError.unprocessable(element + " must be a " + type
                        + " that Gantry has; send that first, or in the same transaction"));
    }

    private Optional<Long> direct(Reference reference, String type, Transaction transaction) {
        Optional<Write> entry = transaction.entry(reference);
        if (entry.isPresent()) {
            return entry.map(transaction.done()::get)
                    .filter(written -> written.type().equals(type))
                    .map(Written::key);
        }
        if (reference.getResource() instanceof Patient contained && type.equals("Patient")) {
            return Optional.of(patients.ofOrder(contained, transaction.caller()));
        }
        String url = requireNonNullElse(reference.getReference(), "");
        return url.startsWith(type + "?")
                ? matches.only(type, Query.of(url), transaction.caller())
                : url.contains("/") ? matches.withId(type, url, transaction.caller()) : Optional.empty();
    }

    private static Query byIdentifier(org.hl7.fhir.r4.model.Identifier identifier) {
        return Query.of(
                "identifier",
                (identifier.hasSystem() ? escaped(identifier.getSystem()) + "|" : "") + escaped(identifier.getValue()));
    }

    private static String escaped(String text) {
        return text.replaceAll("[\\\\,|$]", "\\\\$0");
    }
}
