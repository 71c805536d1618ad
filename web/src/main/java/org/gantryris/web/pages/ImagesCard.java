package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.NoticeView;
import org.gantryris.archive.StoredImages;
import org.gantryris.common.PersonNames;
import org.gantryris.order.StepView;
import org.gantryris.site.SiteSettings;
import org.gantryris.web.faces.Show;

/** The card that shows where an exam's images are. */
@Named
@RequestScoped
public class ImagesCard {
    private final Map<Long, StoredImages> loaded = new HashMap<>();

    @Inject
    private ImageViews views;

    @Inject
    private Show show;

    public StoredImages of(long procedureId) {
        return loaded.computeIfAbsent(procedureId, views::of);
    }

    public String patient(NoticeView notice) {
        return (PersonNames.display(notice.patientName()) + " " + notice.patientId()).strip();
    }

    /** One for each study that has the exam's images; none if the site has no viewer. */
    public List<String> viewerLinks(StepView step) {
        SiteSettings settings = show.getSite().settings();
        return settings.viewerUrl().isEmpty()
                ? List.of()
                : of(step.procedure().id()).studyUids().stream()
                        .map(uid -> settings.viewerLink(
                                uid,
                                step.procedure().accessionNumber(),
                                step.patient().identifier().value()))
                        .distinct()
                        .toList();
    }
}
