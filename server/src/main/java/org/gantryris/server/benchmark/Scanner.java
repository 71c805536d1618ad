package org.gantryris.server.benchmark;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.gantryris.common.Uids;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Destination;
import org.gantryris.dicom.wire.net.DicomClient;
import org.gantryris.dicom.wire.net.DicomServer;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Settings;
import org.gantryris.server.platform.LaunchException;

/** The one DICOM client for all servers. Each call is an association of its own, from connect to release. */
final class Scanner implements AutoCloseable {
    private final EventLoopGroup loops = DicomServer.newEventLoops(1, Executors.defaultThreadFactory());
    private final DicomClient client = new DicomClient(loops, Settings.DEFAULT);

    /** Adds the time since the start, and then checks the answer. */
    void query(String caller, Destination server, Query query, Timings times, long start) throws IOException {
        List<DataSet> answers = new ArrayList<>();
        // wlmscpfs does not say which character set its files have.
        Destination unicode =
                new Destination(server.aeTitle(), server.host(), server.port(), null, SpecificCharacterSet.UNICODE);
        try (Association association =
                client.connect(caller, unicode, List.of(Proposal.asScu(Uid.MODALITY_WORKLIST_FIND)))) {
            require(association.find(Uid.MODALITY_WORKLIST_FIND, query.keys(), answers::add));
            association.release();
        }
        times.addSince(start);
        if (!query.isAnsweredBy(answers)) {
            throw new LaunchException(server.aeTitle() + " gave " + answers.size() + " answers, which are not the "
                    + query.expected().size() + " steps that fit.");
        }
    }

    /** The least that an association can take. */
    void echo(Destination server, Timings times) throws IOException {
        long start = System.nanoTime();
        try (Association association =
                client.connect(Department.poller(0), server, List.of(Proposal.asScu(Uid.VERIFICATION)))) {
            require(association.echo());
            association.release();
        }
        times.addSince(start);
    }

    /** N-CREATE, then N-SET. */
    void perform(Destination server, Order order) throws IOException {
        String mpps = Uid.MODALITY_PERFORMED_PROCEDURE_STEP;
        String uid = Uids.next();
        try (Association association = client.connect(Department.poller(0), server, List.of(Proposal.asScu(mpps)))) {
            require(association.create(
                    mpps,
                    uid,
                    new DataSet()
                            .setString(Tag.PATIENT_ID, order.patientId())
                            .setString(Tag.MODALITY, Order.MODALITY)
                            .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS")
                            .addItem(
                                    Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE,
                                    new DataSet()
                                            .setString(Tag.STUDY_INSTANCE_UID, order.studyUid())
                                            .setString(Tag.ACCESSION_NUMBER, order.accessionNumber()))));
            require(association.set(mpps, uid, DeviceOutput.completion("MR")));
        }
    }

    private static void require(Response response) throws IOException {
        if (!response.isSuccess()) {
            throw new IOException(response.describe());
        }
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
