package org.gantryris.atna;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.gantryris.audit.Action;
import org.openehealth.ipf.commons.audit.codes.ActiveParticipantRoleIdCode;
import org.openehealth.ipf.commons.audit.codes.AuditSourceType;
import org.openehealth.ipf.commons.audit.codes.EventActionCode;
import org.openehealth.ipf.commons.audit.codes.EventIdCode;
import org.openehealth.ipf.commons.audit.codes.EventOutcomeIndicator;
import org.openehealth.ipf.commons.audit.codes.NetworkAccessPointTypeCode;
import org.openehealth.ipf.commons.audit.codes.ParticipantObjectIdTypeCode;
import org.openehealth.ipf.commons.audit.codes.ParticipantObjectTypeCode;
import org.openehealth.ipf.commons.audit.codes.ParticipantObjectTypeCodeRole;
import org.openehealth.ipf.commons.audit.marshal.dicom.Current;
import org.openehealth.ipf.commons.audit.model.ActiveParticipantType;
import org.openehealth.ipf.commons.audit.model.AuditMessage;
import org.openehealth.ipf.commons.audit.model.AuditSourceIdentificationType;
import org.openehealth.ipf.commons.audit.model.DicomObjectDescriptionType;
import org.openehealth.ipf.commons.audit.model.EventIdentificationType;
import org.openehealth.ipf.commons.audit.model.ParticipantObjectIdentificationType;
import org.openehealth.ipf.commons.audit.model.TypeValuePairType;

/** Writes an audit record as the XML of DICOM PS3.15 A.5, which IHE ATNA sends. */
record AtnaMessages(String sourceId, String siteName) {
    /** Keeps a message within the 32 KB that ATNA has every repository take. */
    private static final int PATIENTS_A_MESSAGE = 40;

    private static final Pattern NOT_IN_XML = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

    /** One message, or several if the record has many patients. */
    List<String> of(QueuedRecord record) {
        List<String> messages = new ArrayList<>();
        List<String> patients = record.patients();
        for (int from = 0; from == 0 || from < patients.size(); from += PATIENTS_A_MESSAGE) {
            AuditMessage message = message(record);
            patients.subList(from, Math.min(from + PATIENTS_A_MESSAGE, patients.size()))
                    .forEach(patient -> add(
                                    message,
                                    patient,
                                    ParticipantObjectIdTypeCode.PatientNumber,
                                    ParticipantObjectTypeCodeRole.Patient)
                            .setParticipantObjectTypeCode(ParticipantObjectTypeCode.Person));
            messages.add(Current.toString(message, false));
        }
        return messages;
    }

    private AuditMessage message(QueuedRecord record) {
        AtnaEvent kind = AtnaEvent.of(record.action());
        AuditMessage message = new AuditMessage();
        var event = new EventIdentificationType(
                kind.id(),
                record.at(),
                AtnaEvent.isFailure(record.action())
                        ? EventOutcomeIndicator.MinorFailure
                        : EventOutcomeIndicator.Success);
        event.setEventActionCode(kind.action());
        Optional.ofNullable(kind.type()).ifPresent(event.getEventTypeCode()::add);
        event.setEventOutcomeDescription(record.action().name());
        message.setEventIdentification(event);
        var source = new AuditSourceIdentificationType(clean(sourceId));
        source.getAuditSourceType().add(AuditSourceType.ApplicationServerProcess);
        if (!siteName.isEmpty()) {
            source.setAuditEnterpriseSiteID(clean(siteName));
        }
        message.setAuditSourceIdentification(source);
        addParticipants(message, kind, record);
        addObjects(message, kind, record);
        return message;
    }

    private void addParticipants(AuditMessage message, AtnaEvent kind, QueuedRecord record) {
        var gantry = new ActiveParticipantType(clean(sourceId), false);
        if (kind.id() == EventIdCode.ApplicationActivity) {
            gantry.getRoleIDCodes().add(ActiveParticipantRoleIdCode.Application);
        } else {
            var actor = new ActiveParticipantType(record.actor().isBlank() ? "(unknown)" : clean(record.actor()), true);
            if (!record.address().isEmpty()) {
                actor.setNetworkAccessPointID(clean(record.address()));
                actor.setNetworkAccessPointTypeCode(
                        record.address().matches("[\\d.]+|.*:.*")
                                ? NetworkAccessPointTypeCode.IPAddress
                                : NetworkAccessPointTypeCode.MachineName);
            }
            if (kind.id() == EventIdCode.Query) {
                actor.getRoleIDCodes().add(ActiveParticipantRoleIdCode.Source);
                gantry.getRoleIDCodes().add(ActiveParticipantRoleIdCode.Destination);
            }
            message.getActiveParticipants().add(actor);
        }
        message.getActiveParticipants().add(gantry);
    }

    private void addObjects(AuditMessage message, AtnaEvent kind, QueuedRecord record) {
        if (kind.id() == EventIdCode.Query) {
            add(
                            message,
                            record.detail().isEmpty()
                                    ? "query"
                                    : record.detail().replaceFirst("(?s)^(\\S+ [^ ?]+).*", "$1"),
                            ParticipantObjectIdTypeCode.SearchCriteria,
                            ParticipantObjectTypeCodeRole.Query)
                    .setParticipantObjectQuery(record.detail().getBytes(UTF_8));
        } else if (kind.id() == EventIdCode.AuditLogUsed) {
            add(
                            message,
                            "/api/v1/audit",
                            ParticipantObjectIdTypeCode.URI,
                            ParticipantObjectTypeCodeRole.SecurityResource)
                    .setParticipantObjectName("Security Audit Log");
        } else if (kind.id() == EventIdCode.SecurityAlert) {
            var subject = add(
                    message,
                    record.action() == Action.CALLER_REFUSED ? record.address() : sourceId,
                    ParticipantObjectIdTypeCode.NodeID,
                    ParticipantObjectTypeCodeRole.SecurityResource);
            subject.getParticipantObjectDetails()
                    .add(new TypeValuePairType(
                            "Alert Description", record.detail().getBytes(UTF_8)));
        }
        if (!record.studyUid().isEmpty()) {
            var description = new DicomObjectDescriptionType();
            description.getAccession().add(clean(record.accessionNumber()));
            var study = add(
                    message,
                    record.studyUid(),
                    ParticipantObjectIdTypeCode.StudyInstanceUID,
                    ParticipantObjectTypeCodeRole.Report);
            study.getParticipantObjectDescriptions().add(description);
            if (kind.action() != EventActionCode.Execute) {
                study.getParticipantObjectDetails()
                        .add(new TypeValuePairType(
                                "Description", record.detail().getBytes(UTF_8)));
            }
        }
    }

    private static ParticipantObjectIdentificationType add(
            AuditMessage message, String id, ParticipantObjectIdTypeCode type, ParticipantObjectTypeCodeRole role) {
        var object = new ParticipantObjectIdentificationType(clean(id), type);
        object.setParticipantObjectTypeCode(ParticipantObjectTypeCode.System);
        object.setParticipantObjectTypeCodeRole(role);
        message.getParticipantObjectIdentifications().add(object);
        return object;
    }

    /** One such character in a caller's name would stop the whole queue. */
    private static String clean(String text) {
        return NOT_IN_XML.matcher(text).replaceAll("\uFFFD");
    }
}
