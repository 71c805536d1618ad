package org.gantryris.hl7.mllp;

import java.util.List;

/** What a server does with its frames. Each method returns the replies, in order, and never throws. */
public interface Receiver {
    /** Runs on the executor and may block. */
    List<byte[]> receive(Frame frame, String address);

    /** Runs on a network thread, when the executor has no room; must not block. */
    List<byte[]> turnAway(Frame frame);
}
