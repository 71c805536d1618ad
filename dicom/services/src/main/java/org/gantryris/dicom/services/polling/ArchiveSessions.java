package org.gantryris.dicom.services.polling;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.services.DicomCalls;
import org.gantryris.dicom.services.dose.DoseStorage;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.tls.NodeTls;
import org.jspecify.annotations.Nullable;

/** Opens a session with an archive in the protocol that its entry names. */
@ApplicationScoped
public class ArchiveSessions implements ArchiveClient {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    @Inject
    private DicomCalls calls;

    @Inject
    private NodeTls tls;

    @Inject
    private DoseStorage doses;

    private @Nullable HttpClient http;

    @Override
    public ArchiveClient.Session open(Site site, DicomPeer archive) throws IOException {
        DicomPeer.Poll poll = requireNonNull(archive.poll());
        if (poll.url() != null) {
            return new ArchiveSession(new QidoSearch(http(), poll, PATIENCE, file -> doses.take(file, site)), doses);
        }
        List<Proposal> proposals = Stream.of(Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND, Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE)
                .limit(poll.dose() ? 2 : 1)
                .map(Proposal::asScu)
                .toList();
        return new ArchiveSession(
                new FindSearch(
                        calls.connect(site, archive, proposals, PATIENCE),
                        archive,
                        site.settings().dicom().worklist().aeTitle()),
                doses);
    }

    /** It follows no redirect, which could take the login elsewhere. */
    private synchronized HttpClient http() {
        if (http == null) {
            http = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .sslContext(tls.credentials().context())
                    .connectTimeout(PATIENCE)
                    .build();
        }
        return http;
    }
}
