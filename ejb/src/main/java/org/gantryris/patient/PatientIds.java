package org.gantryris.patient;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.DetailsJson;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.history.History;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Finds the ID under which Gantry has, or will have, the patient whom a message names. */
@ApplicationScoped
public class PatientIds {
    private final Sql sql;
    private final History history;
    private final CurrentUser user;

    @Inject
    public PatientIds(Sql sql, History history, CurrentUser user) {
        this.sql = sql;
        this.history = history;
        this.user = user;
    }

    /** The universal ID is empty where it is not known, as for a former ID of a record that has another now. */
    private record Known(
            Identifier id,
            long patientId,
            String universalId,
            boolean ofFormat1,
            String name,
            @Nullable LocalDate birthDate,
            Details details) {
        boolean contradicts(NamedId named) {
            return PersonNames.differ(name, requireNonNullElse(named.name(), ""))
                    && !Objects.equals(birthDate, named.birthDate());
        }
    }

    public Identifier resolve(NamedId named) {
        Identifier id = named.id();
        if (!named.formerChoice().equals(id)
                && known(named.formerChoice().value()).stream()
                        .anyMatch(known -> isStoredUnderFormerChoice(known, named))) {
            return named.formerChoice();
        }
        if (named.universalId().isEmpty()) {
            return id;
        }
        List<Known> all = known(id.value());
        Optional<Known> byNamespace =
                all.stream().filter(known -> known.id().equals(id)).findFirst();
        if (byNamespace.filter(known -> hasSameIssuer(known, named)).isPresent()) {
            return id;
        }
        // Two authorities that share a name are told apart by the second one's universal ID.
        return all.stream()
                .filter(known -> named.universalId().equals(known.universalId())
                        || named.universalId().equals(known.id().issuer()))
                .map(Known::id)
                .findFirst()
                .orElse(byNamespace.isEmpty() ? id : new Identifier(id.value(), named.universalId()));
    }

    /** The first release kept only the last universal ID that it saw, so there the person decides. */
    private static boolean hasSameIssuer(Known known, NamedId named) {
        return known.universalId().isEmpty()
                || known.universalId().equals(named.universalId())
                || (known.ofFormat1() && !known.contradicts(named));
    }

    /** Under an account number, say, with the record number among the other IDs; or under the site's issuer, by a sender that has its own now. */
    private boolean isStoredUnderFormerChoice(Known known, NamedId named) {
        if (!known.id().equals(named.formerChoice())) {
            return false;
        }
        return known.id().value().equals(named.id().value())
                ? history.actors(known.patientId()).contains(user.name())
                : known.ofFormat1()
                        && known.details().codes(Detail.OTHER_IDS).stream()
                                .anyMatch(
                                        other -> other.value().equals(named.id().value()));
    }

    private List<Known> known(String value) {
        return sql.list(
                Fragment.of("""
            select i.issuer, i.of_format_1, p.id, p.name, p.birth_date, p.details,
                case when p.patient_id = i.value then p.details ->> 'ISSUER_UNIVERSAL_ID' end as universal_id
            from patient_identifier i join patient p on p.id = coalesce(i.retired_from, i.patient_id) where i.value = ? order by p.id""", value),
                row -> new Known(
                        new Identifier(value, row.text("issuer")),
                        row.number("id"),
                        row.text("universal_id"),
                        row.flag("of_format_1"),
                        row.text("name"),
                        row.date("birth_date"),
                        DetailsJson.read(row.text("details"))));
    }
}
