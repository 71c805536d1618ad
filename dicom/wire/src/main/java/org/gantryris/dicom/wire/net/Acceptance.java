package org.gantryris.dicom.wire.net;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one association. Verification is always offered.
 *
 * @param services by abstract syntax
 * @param transferSyntaxes in order of preference; Implicit VR Little Endian is always accepted as a last resort
 * @param fallbackCharacterSet for data sets that declare none
 * @param requestorScpClasses the abstract syntaxes for which the requestor may take the SCP role, to send events
 */
public record Acceptance(
        Map<String, DicomService> services,
        List<TransferSyntax> transferSyntaxes,
        @Nullable SpecificCharacterSet fallbackCharacterSet,
        Set<String> requestorScpClasses)
        implements Acceptor.Decision {
    public Acceptance {
        services = Map.copyOf(services);
        transferSyntaxes = List.copyOf(transferSyntaxes);
        requestorScpClasses = Set.copyOf(requestorScpClasses);
    }

    public static Acceptance of(Map<String, DicomService> services) {
        return new Acceptance(services, TransferSyntax.PREFERRED, null, Set.of());
    }

    public Acceptance withTransferSyntaxes(List<TransferSyntax> order) {
        return new Acceptance(services, order, fallbackCharacterSet, requestorScpClasses);
    }

    public Acceptance withFallbackCharacterSet(@Nullable SpecificCharacterSet set) {
        return new Acceptance(services, transferSyntaxes, set, requestorScpClasses);
    }

    public Acceptance withRequestorAsScp(Set<String> abstractSyntaxes) {
        return new Acceptance(services, transferSyntaxes, fallbackCharacterSet, abstractSyntaxes);
    }
}
