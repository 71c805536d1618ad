package org.gantryris.schedule;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Disclosed;
import org.gantryris.common.PersonNames;
import org.gantryris.order.Side;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;

/** What somebody should think about before booking or receiving a patient. None of it forbids anything. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class Warnings {
    private static final Set<String> IONISING =
            Set.of("BMD", "CR", "CT", "DX", "IO", "MG", "NM", "PT", "PX", "RF", "RG", "XA");
    private static final Pattern CONTRAST_ALLERGEN =
            Pattern.compile("contrast|kontrast|[ij]od|gadolin|barium|\\bio[hmpv]");
    private static final Duration RECENT = Duration.ofDays(30);

    private final StepViews views;
    private final SiteStore sites;
    private final Clock clock;

    @Inject
    public Warnings(StepViews views, SiteStore sites, Clock clock) {
        this.views = views;
        this.sites = sites;
        this.clock = clock;
    }

    public Disclosed<List<String>> of(long stepId) {
        StepView step = views.step(stepId);
        List<StepView> steps = views.procedure(step.procedure().id());
        List<String> warnings = new ArrayList<>();
        if (step.procedure().side() != null
                && Side.namedIn(step.procedure().title()).size() > 1
                && step.procedure().side() != Side.BOTH) {
            warnings.add("The order's description and its side disagree: "
                    + step.procedure().title());
        }
        if (step.state() == StepState.ON_HOLD) {
            warnings.add("The hospital has put this order on hold; booking it lifts the hold");
        }
        Details patient = step.patient().details();
        if (!patient.text(Detail.DECEASED).isEmpty()) {
            warnings.add("The hospital has reported that the patient has died (" + patient.text(Detail.DECEASED) + ")");
        }
        String pregnancy = patient.text(Detail.PREGNANCY);
        if (pregnancy.matches("[23]")
                && steps.stream()
                        .map(StepView::modality)
                        .anyMatch(modality -> modality != null && IONISING.contains(modality))) {
            warnings.add("The patient " + (pregnancy.equals("3") ? "is" : "may be")
                    + " pregnant, and this exam uses ionising radiation");
        }
        steps.stream()
                .map(each -> each.details().text(Detail.CONTRAST))
                .filter(contrast -> !contrast.isEmpty())
                .distinct()
                .forEach(contrast -> Stream.concat(
                                patient.list(Detail.ALLERGIES).stream(),
                                step.procedure().details().list(Detail.ALLERGIES_OF_ORDER).stream())
                        .filter(allergy -> isAbout(allergy, contrast))
                        .forEach(allergy -> warnings.add(
                                "The patient is allergic to " + allergy + ", and this exam uses " + contrast)));
        Site site = sites.current();
        Instant since = clock.instant().minus(RECENT);
        StepViews.byProcedure(views.where(Fragment.of(
                        """
                s.patient_id = ? and r.id <> ? and r.code = ? and r.code <> '' and r.status <> 'CANCELLED' and (o.ordered_at > ? or s.start_at > ?)
                order by r.id desc limit 3""",
                        step.patient().id(),
                        step.procedure().id(),
                        step.procedure().code().value(),
                        since,
                        since)))
                .forEach(same -> warnings.add("The same exam was ordered on %s (%s)"
                        .formatted(
                                site.format(same.get(0).procedure().orderedAt()),
                                same.get(0).procedure().accessionNumber())));
        return new Disclosed<>(warnings, step);
    }

    /** An allergy to any contrast agent is worth a look, since feeds seldom say to which. */
    private static boolean isAbout(String allergy, String contrast) {
        String folded = PersonNames.fold(allergy);
        return CONTRAST_ALLERGEN.matcher(folded).find()
                || Arrays.stream(PersonNames.fold(contrast).split("\\P{L}+"))
                        .anyMatch(word -> word.length() > 4 && folded.contains(word));
    }
}
