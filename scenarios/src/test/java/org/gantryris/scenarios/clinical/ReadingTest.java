package org.gantryris.scenarios.clinical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import org.gantryris.access.Role;
import org.gantryris.history.Event;
import org.gantryris.report.CriticalResults;
import org.gantryris.report.Drafts;
import org.gantryris.report.Findings;
import org.gantryris.report.ReadingClaims;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Signing;
import org.gantryris.scenarios.Exam;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;

class ReadingTest extends ClinicalScenario {
    private final ReadingClaims claims = bean(ReadingClaims.class);
    private final Drafts drafts = bean(Drafts.class);
    private final ReportViews views = bean(ReportViews.class);
    private final Exam exam = completed("Abel^Ann");
    private final long id = key(exam);

    @Test
    void aClaimHoldsUntilItIsTakenOverLeftOrOld() {
        assertThat(as(user(Role.RADIOLOGIST), () -> claims.claim(id))).isTrue();
        assertThat(claims.claim(id)).isFalse();
        assertThat(views.toRead(null, ALL))
                .extracting(ReportViews.Reading::holder)
                .containsExactly("radiologist");

        claims.takeOver(id);
        assertThat(history(exam, Event.READING_TAKEN_OVER)).containsExactly("administrator: From radiologist");
        claims.claim(key(completed("Boyd^Bob")));
        assertThat(claims.holder(id)).isEmpty();

        claims.claim(id);
        clock.advance(Duration.ofHours(3));
        assertThat(claims.holder(id)).isEmpty();
    }

    @Test
    void anUnfinishedDraftStaysItsAuthors() {
        by(Role.RADIOLOGIST, () -> draft(exam, "Half"));
        clock.advance(Duration.ofDays(1));

        assertThat(claims.claim(id)).isFalse();
        assertThat(views.drafts(ALL)).isEmpty();
        assertThat(as(user(Role.RADIOLOGIST), () -> views.drafts(ALL))).hasSize(1);
    }

    @Test
    void aTraineesReportWaitsForACoSignatureButItsCriticalResultDoesNot() {
        sql.update("delete from outbox");
        long revision = as(user(Role.TRAINEE), () -> draft(exam, "A bleed."));
        Signing critical = new Signing(true, "", null);
        assertRefused(
                "not-permitted", () -> by(Role.TRAINEE, () -> drafts.sign(id, revision, Findings.Status.APPROVED)));

        by(Role.TRAINEE, () -> drafts.submit(id, revision, critical));
        assertThat(queued()).isEmpty();
        assertThat(as(user(Role.RADIOLOGIST), () -> views.drafts(ALL)))
                .extracting(ReportViews.Reading::submitted)
                .containsExactly(true);
        CriticalResults results = bean(CriticalResults.class);
        results.acknowledge(results.open(ALL).get(0).id(), "Ward 3", null);

        by(
                Role.RADIOLOGIST,
                () -> drafts.sign(id, drafts.save(id, revision, "A large bleed."), Findings.Status.APPROVED, critical));

        assertThat(views.versions(id))
                .extracting(
                        version -> version.findings().author(),
                        version -> version.findings().approver())
                .containsExactly(tuple("trainee", "radiologist"));
        assertThat(results.open(ALL)).isEmpty();
    }

    @Test
    void anAddendumAddsOnce() {
        assertRefused("no-approved-report", () -> drafts.addAddendum(id, null, "Also a cyst.", Signing.PLAIN));
        sign(exam, Findings.Status.APPROVED, "Normal.");

        drafts.addAddendum(id, 1, "Also a cyst.", Signing.PLAIN);
        drafts.addAddendum(id, 1, "Also a cyst.", Signing.PLAIN);

        assertThat(views.versions(id)).hasSize(2);
        assertThat(views.versions(id).get(0).findings().text())
                .startsWith("Normal.")
                .endsWith("Also a cyst.");
        assertRefused("stale", () -> drafts.addAddendum(id, 1, "And a stone.", Signing.PLAIN));
    }

    @Test
    void aDestinationThatAsksGetsThePdf() {
        setUp(Section.HL7_DESTINATIONS, "{'name': 'HIS', 'role': 'his', 'host': '127.0.0.1', 'port': 1, 'pdf': true}");
        sign(exam, Findings.Status.APPROVED, "Normal.");

        assertThat(queued())
                .filteredOn(message -> message.contains("ORU^R01"))
                .singleElement()
                .asString()
                .contains("Normal.", "|ED|", "Base64^JVBERi0");
    }
}
