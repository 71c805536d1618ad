package org.gantryris.scenarios.outbound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.store.Sql;

/** A DICOM peer's events, read one after the other. */
final class Archive {
    static final String AE_TITLE = "ARCHIVE";

    private final Sql sql;
    private int taken;

    /** One event, before it is fitted to the peer. */
    record Heard(String kind, String uid, DataSet data) {
        String text(int tag) {
            return data.getString(tag, "");
        }

        List<String> references(int tag) {
            return data.getSequence(tag).stream()
                    .map(item -> item.getString(Tag.REFERENCED_SOP_INSTANCE_UID))
                    .toList();
        }
    }

    Archive(Sql sql) {
        this.sql = sql;
    }

    /** All that has come since the last call must be of these kinds. */
    List<Heard> hears(String... kinds) {
        List<Heard> heard = Queued.contents(sql, AE_TITLE).stream()
                .skip(taken)
                .map(Archive::read)
                .toList();
        taken += heard.size();
        assertThat(heard).extracting(Heard::kind).containsExactly(kinds);
        return heard;
    }

    void hearsNothing() {
        hears();
    }

    private static Heard read(byte[] parcel) {
        int end = new String(parcel, ISO_8859_1).indexOf('\n');
        String[] head = new String(parcel, 0, end, ISO_8859_1).split(" ");
        return new Heard(head[0], head[1], StoredForm.read(Arrays.copyOfRange(parcel, end + 1, parcel.length)));
    }
}
