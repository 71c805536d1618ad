package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.gantryris.common.Page;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.web.faces.Address;

/** The open exceptions, and the images that are filed wrongly. */
@Named
@RequestScoped
public class ExceptionsPage {

    @Inject
    private Address address;

    @Inject
    private ExceptionCases cases;

    @Inject
    private CaseLines caseLines;

    @Inject
    private PerformedViews performed;

    private List<CaseLines.Line> lines;
    private List<PerformedView> misfiled;

    @PostConstruct
    void load() {
        lines = caseLines.lines(cases.worstFirst(address.page()));
        misfiled = performed.withImagesToCorrect(Page.first(Address.PAGE_SIZE));
    }

    public List<CaseLines.Line> getLines() {
        return lines;
    }

    public List<PerformedView> getMisfiled() {
        return misfiled;
    }
}
