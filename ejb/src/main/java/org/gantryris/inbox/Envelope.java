package org.gantryris.inbox;

import java.nio.ByteBuffer;

/**
 * A message as it arrived.
 *
 * @param text the content decoded, with uniform line ends
 * @param undatedText the text without the time of sending
 */
public record Envelope(
        String address,
        String sender,
        String controlId,
        String type,
        String patientId,
        ByteBuffer content,
        String text,
        String undatedText) {}
