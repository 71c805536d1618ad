package org.gantryris.fhir.intake;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gantryris.fhir.rest.Caller;
import org.gantryris.fhir.rest.FhirError;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** The writes of one request while they are applied, for their references to one another. */
record Transaction(Caller caller, List<Write> writes, Map<Write, Written> done) {
    Transaction(Caller caller, List<Write> writes) {
        this(caller, writes, new java.util.IdentityHashMap<>());
    }

    Optional<Write> entry(Reference reference) {
        List<Write> named = writes.stream()
                .filter(write -> reference.hasReference() && write.isCalled(reference.getReference()))
                .toList();
        if (named.size() > 1) {
            throw new FhirError(400, "Several entries are called " + reference.getReference());
        }
        return named.stream().findFirst();
    }

    /** One that is contained, or is an entry. */
    Optional<Resource> enclosed(Reference reference) {
        return entry(reference).map(Write::resource).or(() -> Optional.ofNullable((Resource) reference.getResource()));
    }
}
