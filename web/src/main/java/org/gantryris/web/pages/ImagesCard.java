package org.gantryris.web.pages;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.HashMap;
import java.util.Map;
import org.gantryris.archive.ImageViews;
import org.gantryris.archive.NoticeView;
import org.gantryris.archive.StoredImages;
import org.gantryris.common.PersonNames;

/** The card that shows where an exam's images are. */
@Named
@RequestScoped
public class ImagesCard {
    private final Map<Long, StoredImages> loaded = new HashMap<>();

    @Inject
    private ImageViews views;

    public StoredImages of(long procedureId) {
        return loaded.computeIfAbsent(procedureId, views::of);
    }

    public String patient(NoticeView notice) {
        return (PersonNames.display(notice.patientName()) + " " + notice.patientId()).strip();
    }
}
