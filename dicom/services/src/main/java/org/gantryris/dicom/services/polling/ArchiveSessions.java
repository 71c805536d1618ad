package org.gantryris.dicom.services.polling;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.services.DicomCalls;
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

    private @Nullable HttpClient http;

    @Override
    public ArchiveClient.Session open(Site site, DicomPeer archive) throws IOException {
        DicomPeer.Poll poll = requireNonNull(archive.poll());
        return new ArchiveSession(
                poll.url() == null
                        ? new FindSearch(
                                calls.connect(
                                        site,
                                        archive,
                                        List.of(Proposal.asScu(Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND)),
                                        PATIENCE),
                                archive)
                        : new QidoSearch(http(), poll, PATIENCE));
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
