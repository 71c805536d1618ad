package org.gantryris.web.pages;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import org.gantryris.common.Refusal;
import org.gantryris.desk.Attachments;
import org.gantryris.web.faces.Address;
import org.jspecify.annotations.Nullable;

/** Takes the file that a user attaches to the exam on the page. */
@Named
@RequestScoped
public class AttachmentUpload {
    @Inject
    private Address address;

    @Inject
    private Attachments attachments;

    private jakarta.servlet.http.@Nullable Part file;

    public void attach() throws IOException {
        try {
            if (file == null) {
                throw new Refusal(Refusal.Reason.MISSING, "file", "file-missing", "Choose a file first");
            }
            try (InputStream content = file.getInputStream()) {
                attachments.add(
                        address.number("id"),
                        requireNonNullElse(file.getSubmittedFileName(), ""),
                        content.readNBytes(Attachments.MAX_BYTES + 1));
            }
            Address.go("/exam.xhtml?id=" + address.number("id"));
        } catch (Refusal refusal) {
            FacesContext.getCurrentInstance()
                    .addMessage(null, new FacesMessage(FacesMessage.SEVERITY_ERROR, refusal.getMessage(), ""));
        }
    }

    public jakarta.servlet.http.@Nullable Part getFile() {
        return file;
    }

    public void setFile(jakarta.servlet.http.@Nullable Part file) {
        this.file = file;
    }
}
