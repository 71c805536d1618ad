package org.gantryris.server.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.Resources;
import org.gantryris.server.system.SharedServer;
import org.gantryris.server.system.Sql;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Walks every route and page. One that the tables lack fails the test, so none can be added without a decision. */
@ExtendWith(SharedServer.class)
class EveryRouteIT {
    /** Who may, beside the administrator: Scheduler, Technologist, Radiologist, traineE, Desk (receptionist), IT (operator), aUditor, or * for all. */
    private static final Map<String, String> ALLOWED = table("""
            * listProcedures getProcedure listSteps getStep listWarnings listSlots listWaitingSteps listClosures
            * getConsequences searchPatients getPatient listHistory listPerformedSteps getPerformedStep listExceptions
            * getFigure exportFigure listExamsToRead listReportVersions getReportDocument listImageNotices getStoredImages
            * listTokens issueToken revokeToken changeOwnPassword listAlerts
            * listMissedSteps listRetiredPatients listImageCorrections getArchivedStudy
            * listVisitSlots listDisplacedSteps listCalls listReferrers listAttachments getAttachment listLikelyDuplicates
            STD enterOrders addExam addReferrer editReferrer removeReferrer addAttachment removeAttachment
            ST bookVisit moveDisplacedSteps moveBookings recordCall
            STD registerPatient editPatient recordAllergy enterOrder describeStep changeProcedureCode reopenStep
            ST cancelProcedure bookStep closeStation reopenStation
            ST dismissException linkPerformedStep retryMessage linkMessage confirmImageCorrection linkArchivedStudy
            STI listMessages getMessage getMessageContent listPolledArchives
            STI listDevices listQueries explainQuery echoDevice listQueues listQueuedMessages retryQueue retryQueuedMessage
            S markDistinct mergePatient unmergePatient moveOrder
            T saveExamRecord setStepStatus closePerformedStep unlinkPerformedStep unlinkArchivedStudy
            RE getDraft saveDraft discardDraft listOwnDrafts submitDraft getClaim claimExam releaseClaim
            RE acceptWithProtocol takeBackProtocol changeCodeAtProtocolling askBack rejectOrder
            R signReport withdrawReport addAddendum
            STRE answerQuestion acknowledgeCriticalResult reopenCriticalResult closeFollowUp reopenFollowUp
            STRED recordScreening recordEgfr withdrawScreening
            * listExamsToProtocol getScreenings getExamRecord listCriticalResults listFollowUps getReportPdf
            * listDeliveries listFilledTemplates protocols results
            * listDoses exportDoses listUnreadDoseReports getDoseReport getDoseReportFile listDoseDistributions getDoseTrend
            * listDoseOutliers listStepsWithoutDose dose download/dose-by-study.csv download/dose.dcm
            T typeDose
            ST linkDoseReport unlinkDoseReport readDoseReportAgain
            TRE reviewDose takeBackDoseReview
            I getChecklist admitDevice skipQueue skipQueuedMessage releaseQueues sendTestMail
            I exportSiteFile applySiteFile getSettings putSettings listEntries putEntry removeEntry importCatalogue
            U listAuditRecords exportAuditRecords
            - listUsers putUser
            * today calendar waiting search patient exam sheet closures exceptions figures reading report report-sheet
            * desk labels duplicates referrers download/attachment account download/volume.csv download/report.pdf
            STI messages message devices queues
            I checklist setup import download/site.yaml
            U audit download/audit.csv
            - users""");

    /** Complete enough for every route to reach its use case, where nothing has the key 0. */
    private static final String BODY = """
            {'station': 'NONE', 'start': '2040-01-01T08:00:00Z', 'end': '2040-01-01T09:00:00Z', 'reason': 'Why not',
             'status': '%s', 'patient': %s, 'code': 'NONE', 'stepId': 0, 'procedures': [0], 'retiredId': 0, 'version': 0,
             'revision': 0, 'text': 'x', 'name': 'Walk^Er', 'sex': null, 'patientId': '%s', 'notDuplicate': true,
             'procedure': 0, 'roles': [], 'label': '', 'allergen': 'x', 'reached': true, 'form': 'mr', 'answers': {}, 'value': '60', 'measuredOn': '2020-01-01',

             'exams': [{'code': 'NONE', 'stepId': 0, 'station': 'NONE', 'start': '2040-01-01T08:00:00Z'}], 'current': '%s', 'password': 'short'}""";

    private static final Map<String, String> FILE_TYPES = Map.of(
            "importCatalogue", "text/csv", "applySiteFile", "application/yaml", "addAttachment", "application/pdf");

    private final GantryServer server;
    private final Api admin;
    private final SoftAssertions softly = new SoftAssertions();

    EveryRouteIT(GantryServer server) {
        this.server = server;
        admin = new Api(server);
    }

    private static Map<String, String> table(String text) {
        Map<String, String> allowed = new HashMap<>();
        text.lines()
                .map(line -> line.split(" "))
                .forEach(words -> Stream.of(words)
                        .skip(1)
                        .forEach(name -> allowed.put(name, words[0].replace("*", "STREODIU") + "A")));
        return allowed;
    }

    @ParameterizedTest
    @CsvSource({
        "scheduler,S",
        "technologist,T",
        "radiologist,R",
        "trainee,E",
        "read-only,O",
        "receptionist,D",
        "operator,I",
        "auditor,U",
        "administrator,A",
        "nobody,N"
    })
    void eachRoleGetsWhatItMayAndNoMore(String role, String letter) throws IOException {

        Exam exam = Exam.of("Walked^Wim").placeOn(server);
        String uid = Uids.next();
        String performed = "/dicomweb/modality-performed-procedure-steps/";
        assertThat(admin.call(
                                "POST",
                                performed + uid,
                                "application/dicom+json",
                                DicomJson.write(exam.begun()).getBytes(UTF_8))
                        .statusCode())
                .isEqualTo(201);
        boolean nobody = role.equals("nobody");
        String user = nobody ? "" : Staff.hire(server, role);
        Api api = nobody ? new Api(server, "Bearer none") : new Api(server, user, Staff.PASSWORD);
        walkRoutes(api, letter, exam, uid);
        check(
                "listSteps",
                letter,
                401,
                api.call("GET", "/dicomweb/modality-scheduled-procedure-steps?AccessionNumber=NONE", null));
        check("listQueues", letter, 401, api.call("GET", "/metrics", null));
        check("getPerformedStep", letter, 401, api.call("GET", performed + uid, null));
        check(
                "closePerformedStep",
                letter,
                401,
                api.call(
                        "POST",
                        performed + uid,
                        "application/dicom+json",
                        DicomJson.write(exam.begun()).getBytes(UTF_8)));
        check(
                "closePerformedStep",
                letter,
                401,
                api.call("POST", performed + uid + "?update", "application/dicom+json", "{}".getBytes(UTF_8)));
        Visitor visitor = new Visitor(server);
        if (!nobody) {
            visitor.logIn(user, Staff.PASSWORD);
        }
        walkPages(visitor, letter, exam);
        softly.assertAll();
    }

    private void walkRoutes(Api api, String letter, Exam exam, String uid) throws IOException {
        int performedId = admin.list("performed-steps?uid=" + uid).get(0).getInt("id");
        String queue = Hospital.unique("WALK");

        execute("insert into outbox (protocol, destination, label, content) values ('HL7', '" + queue + "', '', '')");

        admin.object("/openapi?format=JSON")
                .getJsonObject("paths")
                .forEach((template, methods) -> methods.asJsonObject().forEach((method, operation) -> {
                    String name = operation.asJsonObject().getString("operationId");
                    String path = template.replace("performed-steps/{id}", "performed-steps/" + performedId)
                                    .replace("{kind}", "volume")
                                    .replace("{section}", "stations")
                                    .replace("{protocol}", "HL7")
                                    .replace("{destination}", queue)
                                    .replace("{aeTitle}", "CT1")
                                    .replaceAll("\\{\\w+}", "0")
                            + (template.matches(".*(figures|doses).*")
                                    ? "?from=2040-01-01&to=2040-01-02"
                                    : "?q=a&steps=0&revision=0&from=2040-01-01T00:00:00Z&until=2040-01-02T00:00:00Z"
                                            + (name.equals("listSlots") ? "&procedure=CTHEAD" : ""));
                    String body = BODY.formatted(
                            name.equals("signReport") ? "APPROVED" : "COMPLETED",
                            name.matches("enterOrders?|moveOrder") ? "0" : "null",
                            exam.patientId(),
                            Staff.PASSWORD);
                    check(
                            name,
                            letter,
                            401,
                            FILE_TYPES.containsKey(name)
                                    ? api.call(
                                            method.toUpperCase(Locale.ROOT), path, FILE_TYPES.get(name), new byte[] {'x'
                                            })
                                    : api.call(
                                            method.toUpperCase(Locale.ROOT),
                                            path,
                                            method.matches("get|delete")
                                                    ? null
                                                    : name.equals("typeDose") ? "{}" : body));
                }));
        execute("delete from outbox where destination = '" + queue + "'");
    }

    private void walkPages(Visitor visitor, String letter, Exam exam) throws IOException {
        for (String page : pages()) {
            int id = page.startsWith("patient")
                    ? admin.procedure(exam).getJsonObject("patient").getInt("id")
                    : page.startsWith("message.")
                            ? admin.list("messages?limit=1").get(0).getInt("id")
                            : admin.procedure(exam).getInt("id");
            HttpResponse<String> response = visitor.get("/" + page + "?version=1&file=0&id=" + id);
            check(page.replace(".xhtml", ""), letter, 302, response);
            if (!letter.equals("N")) {
                softly.assertThat(response.headers()
                                .firstValue("Content-Security-Policy")
                                .orElse(""))
                        .as(page)
                        .contains("frame-ancestors 'none'");
            }
        }
    }

    private void execute(String sql) throws IOException {
        try {
            Sql.execute(server.database(), sql);
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private static List<String> pages() throws IOException {
        return Stream.concat(
                        Resources.pages().stream(),
                        ALLOWED.keySet().stream().filter(name -> name.startsWith("download/")))
                .toList();
    }

    private void check(String name, String letter, int forNobody, HttpResponse<String> response) {
        var status = softly.assertThat(response.statusCode()).as("%s: %.200s", name, response.body());
        if (!ALLOWED.containsKey(name)) {
            softly.fail(name + " is not in the table");
        } else if (ALLOWED.get(name).contains(letter)) {
            status.isIn(200, 201, 204, 400, 404, 409);
        } else {
            status.isEqualTo(letter.equals("N") ? forNobody : 403);
        }
    }
}
