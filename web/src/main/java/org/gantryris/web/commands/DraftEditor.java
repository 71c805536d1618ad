package org.gantryris.web.commands;

import jakarta.annotation.PostConstruct;
import jakarta.faces.context.FacesContext;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.time.Instant;
import java.util.Optional;
import org.gantryris.common.Refusal;
import org.gantryris.report.Draft;
import org.gantryris.report.Drafts;
import org.gantryris.report.ReadingClaims;
import org.gantryris.report.ReportViews;
import org.gantryris.web.Problem;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.primefaces.PrimeFaces;

/** The draft as one browser tab knows it. */
@Named
@ViewScoped
public class DraftEditor implements Serializable {
    private static final long serialVersionUID = 1L;

    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private ReportViews views;

    @Inject
    private Drafts drafts;

    @Inject
    private ReadingClaims claims;

    private long revision;
    private int generation;
    private String newestSeen = "";
    private String text = "";
    private String state = "";
    private boolean saved;

    /** Without a draft, the next version begins with the newest one's text. */
    @PostConstruct
    void load() {
        long id = address.number("id");
        Optional<Draft> draft = views.draft(id);
        revision = draft.map(Draft::revision).orElse(0L);
        newestSeen = views.newest(id).map(version -> version.findings().text()).orElse("");
        text = draft.map(Draft::text).orElse(newestSeen);
        state = draft.map(found -> "Saved " + show.when(found.savedAt()) + " by " + show.name(found.author()))
                .orElse("");
        saved = true;
        generation++;
    }

    public void save() {
        take(FacesContext.getCurrentInstance()
                .getExternalContext()
                .getRequestParameterMap()
                .getOrDefault("g-text", ""));
        PrimeFaces.current().ajax().addCallbackParam("saved", saved);
        PrimeFaces.current().ajax().addCallbackParam("state", state);
    }

    private void take(String typed) {
        text = typed;
        try {
            if (revision == 0) {
                requireNoNewerReport();
            }
            requireOwn();
            revision = drafts.save(address.number("id"), revision, typed);
            state = "Saved at " + show.time(Instant.now());
            saved = true;
        } catch (RuntimeException e) {
            state = Problem.of(e).detail();
            saved = false;
        }
    }

    /** A tab that keeps trying to save must not begin to amend a report that was signed meanwhile. */
    private void requireNoNewerReport() {
        boolean unseen = views.standing(address.number("id"))
                .filter(version -> !version.findings().text().equals(newestSeen))
                .isPresent();
        if (unseen) {
            throw Refusal.conflict(
                    "report-signed-meanwhile", "The report has been signed meanwhile; copy your text, and reload");
        }
    }

    /** The revision that holds exactly what the user sees, so that nothing else can be signed. */
    long revisionOnScreen() {
        if (revision == 0 || !saved) {
            take(text);
        }
        if (!saved) {
            throw Refusal.conflict("draft-not-saved", "%s", state);
        }
        return revision;
    }

    /** Also renews the user's claim. */
    void requireOwn() {
        long id = address.number("id");
        if (!claims.claim(id)) {
            throw Refusal.conflict("exam-claimed", "%s has taken this exam over", claims.holder(id));
        }
    }

    public int getGeneration() {
        return generation;
    }

    public String getText() {
        return text;
    }

    public String getState() {
        return state;
    }
}
