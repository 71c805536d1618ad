package org.gantryris.dicom.wire.net;

import java.util.List;
import org.gantryris.dicom.wire.net.pdu.Pdu;

/** How this implementation names itself to peers (PS3.7 D.3.3.2). */
public final class Implementation {
    /** Derived from a UUID, as PS3.5 B.2 allows. */
    public static final String CLASS_UID = "2.25.116942527098200199107624515377756461475";

    public static final String VERSION_NAME = "GANTRY_0.1";

    private Implementation() {}

    static Pdu.UserInformation describe(Settings settings, List<Pdu.RoleSelection> roles) {
        return new Pdu.UserInformation(settings.maxPduLength(), CLASS_UID, VERSION_NAME, roles);
    }
}
