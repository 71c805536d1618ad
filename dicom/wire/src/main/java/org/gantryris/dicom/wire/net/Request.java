package org.gantryris.dicom.wire.net;

import java.util.List;
import org.gantryris.dicom.wire.data.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * A DIMSE request as a service sees it.
 *
 * @param sopClassUid as the command names it: under a meta class, the member class
 * @param sopInstanceUid null if the peer gave none; not checked for validity
 * @param typeId the event or action type, else 0
 * @param attributeIdentifiers what an N-GET asks for; none means all
 * @param dataSet empty if none came
 */
public record Request(
        String sopClassUid,
        @Nullable String sopInstanceUid,
        int typeId,
        List<Integer> attributeIdentifiers,
        DataSet dataSet) {}
