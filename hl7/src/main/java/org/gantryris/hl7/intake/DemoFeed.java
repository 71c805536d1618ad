package org.gantryris.hl7.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.demo.DemoFilled;
import org.gantryris.hl7.mllp.Frame;

/** A few messages for the demo: some that apply, one that is held, and one that is refused. */
@ApplicationScoped
public class DemoFeed {
    @Inject
    private Intake intake;

    void send(@Observes DemoFilled demo) {
        String stranger = "PID|1||D20001||Ravenscroft^Ida||19580917|F\r";
        List<String> bodies = List.of(
                "ADT^A04|1|P|2.5.1\r" + stranger + "PV1|1|E|Emergency",
                "ORM^O01|2|P|2.5.1\r" + stranger + "ORC|NW|DEMO-1|||||^^^^^S\rOBR|1|||CTHEAD|||||||||Fall at home",
                "ORM^O01|3|P|2.5.1\rPID|1||D20001||Thornbury^Max||19910302|M\rORC|NW|DEMO-2\rOBR|1|||XRWRIST",
                "ORM^O01|4|P|2.5.1\r" + stranger + "ORC|CA|DEMO-9");
        bodies.forEach(body -> intake.receive(
                new Frame(("MSH|^~\\&|DEMO|HOSPITAL|GANTRY||||" + body).getBytes(UTF_8), null), "127.0.0.1"));
    }
}
