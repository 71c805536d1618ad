package org.gantryris.hl7.mapping;

import java.util.List;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.Value;

/** A field that goes back to the hospital as it came, for as long as the detail that was read from it is unchanged. */
public enum KeptField {
    ADDRESS(Detail.ADDRESS, Detail.ADDRESS_AS_SENT),
    LOCATION(Detail.LOCATION, Detail.LOCATION_AS_SENT),
    REFERRING_PHYSICIAN(Detail.REFERRING_PHYSICIAN, Detail.REFERRING_PHYSICIAN_AS_SENT),
    ENTERED_BY(Detail.ENTERED_BY, Detail.ENTERED_BY_AS_SENT),
    ENTERER_LOCATION(Detail.ENTERER_LOCATION, Detail.ENTERER_LOCATION_AS_SENT),
    REQUESTING_PHYSICIAN(Detail.REQUESTING_PHYSICIAN, Detail.REQUESTING_PHYSICIAN_AS_SENT),
    RESULT_RECIPIENTS(Detail.RESULT_RECIPIENTS, Detail.RESULT_RECIPIENTS_AS_SENT);

    private final Detail detail;
    private final Detail asSent;

    KeptField(Detail detail, Detail asSent) {
        this.detail = detail;
        this.asSent = asSent;
    }

    void read(List<Value> field, Details.Builder details) {
        String whole = AsSent.of(field);
        if (whole != null) {
            details.list(detail, texts(field)).text(asSent, whole);
        }
    }

    /** None if it did not come by HL7, or has been edited since. */
    public List<Value> in(Details details) {
        List<Value> field = AsSent.read(details.text(asSent));
        return texts(field).equals(details.list(detail)) ? field : List.of();
    }

    private List<String> texts(List<Value> field) {
        return field.stream()
                .limit(detail.kind() == Detail.Kind.LIST ? field.size() : 1)
                .map(value -> switch (this) {
                    case ADDRESS -> Composites.address(value);
                    case LOCATION, ENTERER_LOCATION -> Composites.location(value);
                    default -> Composites.staffName(value);
                })
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList();
    }
}
