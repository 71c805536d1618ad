package org.gantryris.order;

import java.io.Serializable;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** What a procedure is: its code with the description, and its side. */
public record ProcedureLabel(Code code, @Nullable Side side) implements Serializable {
    /** What a person reads. */
    public String title() {
        return Side.append(code.text(), side);
    }

    /** What the request is silent on stays, but the side goes with its code, and yields to a new description that names another. A new side takes the old one out of the description. */
    public ProcedureLabel after(ProcedureRequest request, Site site) {
        Code next = request.codes().isEmpty() ? code : completed(request, site);
        Set<Side> named = Side.namedIn(next.meaning());
        boolean contradicted = !next.equals(code) && !named.isEmpty() && side != null && !named.contains(side);
        boolean outdated = contradicted || !next.value().equals(code.value());
        Side wanted = request.side().applyTo(outdated ? null : side);
        boolean oldWording = next.meaning().equals(code.meaning())
                && wanted != null
                && wanted != side
                && !named.equals(Set.of(wanted));
        return new ProcedureLabel(
                oldWording ? new Code(next.value(), next.scheme(), Side.without(next.meaning())) : next, wanted);
    }

    /** Another wording alone does not make it another exam. */
    boolean isOtherExamThan(ProcedureLabel other) {
        return !code.value().equals(other.code.value())
                || !Side.namedIn(title()).equals(Side.namedIn(other.title()));
    }

    private Code completed(ProcedureRequest request, Site site) {
        Code given = request.codes().get(0);
        boolean same = given.value().equals(code.value());
        String known = same && !code.meaning().isEmpty()
                ? code.meaning()
                : request.catalogued(site).map(CatalogueProcedure::name).orElse(given.value());
        return new Code(
                given.value(),
                same && given.scheme().isEmpty() ? code.scheme() : given.scheme(),
                given.meaning().isEmpty() ? known : given.meaning());
    }

    /** Clears each text of a step that names a side which this label does not have. */
    Details clearingOtherSide(Details step) {
        Set<Side> meant = Side.namedIn(title());
        Details.Builder cleared = Details.builder();
        Stream.of(Detail.STEP_DESCRIPTION, Detail.PROTOCOLS, Detail.PROTOCOL_DECISION)
                .filter(detail -> !meant.isEmpty()
                        && !meant.contains(Side.BOTH)
                        && !meant.containsAll(Side.namedIn(String.join(" ", step.list(detail)))))
                .forEach(cleared::clear);
        return cleared.build();
    }
}
