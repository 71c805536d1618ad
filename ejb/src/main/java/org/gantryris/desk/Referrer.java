package org.gantryris.desk;

import java.util.List;
import org.gantryris.common.AboutNobody;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.site.MailServer;

/** A doctor or practice that sends patients. The name is written as {@link PersonNames} holds it; the rest may be empty. */
@AboutNobody
public record Referrer(long id, String name, String referrerId, String phone, String mail) {
    public Referrer {
        if (name.isBlank()) {
            throw new Refusal(Refusal.Reason.MISSING, "name", "name-missing", "Give the referrer's name");
        }
        if (!mail.isEmpty() && !mail.matches(MailServer.ADDRESS)) {
            throw new Refusal(Refusal.Reason.INVALID, "mail", "invalid-mail", "\"%s\" is no mail address", mail);
        }
        if (referrerId.length() > 64) {
            throw new Refusal(Refusal.Reason.INVALID, "referrerId", "id-too-long", "An ID has at most 64 characters");
        }
    }

    /** How a user picks it. */
    public String label() {
        return PersonNames.display(name) + (referrerId.isEmpty() ? "" : " (" + referrerId + ")");
    }

    /** What an order from this referrer says. */
    public Details asDetails() {
        return Details.builder()
                .text(Detail.REFERRING_PHYSICIAN, name)
                .text(Detail.REQUESTING_PHYSICIAN, name)
                .text(Detail.REFERRER_PHONES, phone)
                .codes(Detail.REFERRER_ID, List.of(new Code(referrerId, Code.LOCAL_SCHEME, referrerId)))
                .build();
    }
}
