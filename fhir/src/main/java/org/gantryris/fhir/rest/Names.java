package org.gantryris.fhir.rest;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gantryris.inbox.SenderKeys;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** Goes between the IDs that a caller uses and Gantry's keys. */
@ApplicationScoped
public class Names {
    @Inject
    private SenderKeys keys;

    /** The record need not exist. */
    public Optional<Long> key(Caller caller, String type, String reference) {
        return caller.idIn(reference, type)
                .flatMap(id -> Ids.key(id)
                        .or(() -> keys.find(caller.name(), type, id)
                                .map(SenderKeys.Named::key)
                                .filter(key -> key > 0)));
    }

    /** A caller that has made a record under an ID of its own reads it under that ID. */
    public <T extends Resource> List<T> asKnownTo(Caller caller, List<T> resources) {
        List<Reference> references = resources.stream()
                .flatMap(resource -> Format.within(resource, Reference.class).stream())
                .filter(Reference::hasReference)
                .toList();
        List<Long> used = Stream.concat(
                        resources.stream().map(Resource::getIdPart),
                        references.stream()
                                .map(reference ->
                                        reference.getReferenceElement().getIdPart()))
                .flatMap(id -> Ids.key(id).stream())
                .toList();
        Map<String, String> own = new HashMap<>();
        if (!used.isEmpty()) {
            keys.shown(caller.name(), used)
                    .forEach(named -> own.putIfAbsent(
                            named.kind() + "/" + Ids.of(named.key()), named.kind() + "/" + named.name()));
        }
        references.forEach(reference ->
                reference.setReference(own.getOrDefault(reference.getReference(), reference.getReference())));
        resources.forEach(resource -> Optional.ofNullable(own.get(path(resource)))
                .ifPresent(path -> resource.setId(new IdType(path).getIdPart())));
        return resources;
    }

    public static String path(Resource resource) {
        return resource.fhirType() + "/" + resource.getIdPart();
    }
}
