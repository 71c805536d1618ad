package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.gantryris.dicom.wire.net.pdu.PduReader;
import org.gantryris.dicom.wire.net.pdu.PduWriter;

class FramingTest {
    @Provide
    Arbitrary<List<Pdu>> pdus() {
        Arbitrary<String> title = Arbitraries.strings().alpha().ofMaxLength(16);
        Arbitrary<String> uid = Arbitraries.strings().withChars("0129.").ofMaxLength(64);
        Arbitrary<Integer> octet = Arbitraries.integers().between(0, 255);
        Arbitrary<Boolean> flag = Arbitraries.of(true, false);
        var roles = Combinators.combine(uid, flag, flag)
                .as(Pdu.RoleSelection::new)
                .list()
                .ofMaxSize(3);
        var user = Combinators.combine(Arbitraries.of(0L, 8L, 16384L, 0xFFFFFFFFL), uid, title, roles)
                .as(Pdu.UserInformation::new);
        var proposed = Combinators.combine(octet, uid, uid.list().ofMaxSize(3))
                .as(Pdu.ProposedContext::new)
                .list()
                .ofMaxSize(4)
                .uniqueElements(Pdu.ProposedContext::id);
        var replies = Combinators.combine(octet, octet, uid)
                .as(Pdu.ContextReply::new)
                .list()
                .ofMaxSize(4);
        var pdv = Combinators.combine(
                        octet,
                        flag,
                        flag,
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(40).map(ByteBuffer::wrap))
                .as(Pdu.Pdv::new);
        return Arbitraries.<Pdu>oneOf(
                        Combinators.combine(octet, title, title, uid, proposed, user)
                                .as(Pdu.AssociateRq::new),
                        Combinators.combine(title, title, replies, user).as(Pdu.AssociateAc::new),
                        Combinators.combine(octet, octet, octet).as(Pdu.AssociateRj::new),
                        Combinators.combine(octet, octet).as(Pdu.Abort::new),
                        pdv.list().ofMinSize(1).ofMaxSize(3).map(Pdu.PDataTf::new),
                        Arbitraries.of(new Pdu.ReleaseRq(), new Pdu.ReleaseRp()))
                .list()
                .ofMaxSize(5);
    }

    @Property(seed = "4", tries = 300)
    void pdusSurviveHoweverTheStreamIsCut(@ForAll("pdus") List<Pdu> pdus, @ForAll Random random) throws Exception {
        ByteBuf stream = Unpooled.buffer();
        pdus.forEach(pdu -> PduWriter.write(pdu, stream));
        ByteBuf arrived = Unpooled.buffer();
        List<Pdu> read = new ArrayList<>();
        while (stream.isReadable()) {
            arrived.writeBytes(stream, 1 + random.nextInt(Math.min(50, stream.readableBytes())));
            for (Pdu pdu = PduReader.read(arrived, 1000); pdu != null; pdu = PduReader.read(arrived, 1000)) {
                read.add(pdu);
            }
        }
        assertThat(read).isEqualTo(pdus);
    }

    @Property(seed = "5", tries = 200)
    void messagesSurviveAnyFragmentation(@ForAll TransferSyntax syntax, @ForAll Random random) throws Exception {
        AcceptedContext context = new AcceptedContext(1, Loopback.MPPS, syntax, true, false);
        DataSet command = new DataSet().setInt(Tag.COMMAND_FIELD, Operation.N_SET.field);
        int maxLength = 8 + random.nextInt(200);
        MessageAssembler assembler = new MessageAssembler(Map.of(1, context), 9999);
        Message message = null;
        for (Pdu pdu : new MessageEncoder(maxLength).encode(context, command, DataSets.step())) {
            Pdu.Pdv pdv = ((Pdu.PDataTf) pdu).values().get(0);
            ByteBuffer bytes = pdv.fragment().slice();
            assertThat(bytes.remaining()).isEven().isBetween(2, maxLength - 6);
            // Cut again, as others may: at odd places, and into empty fragments.
            int cut = random.nextInt(bytes.remaining() + 1);
            assertThat(assembler.add(new Pdu.Pdv(1, pdv.command(), false, bytes.slice(0, cut))))
                    .isNull();
            message = assembler.add(new Pdu.Pdv(1, pdv.command(), pdv.last(), bytes.position(cut)));
        }
        assertThat(message.command).isEqualTo(command);
        assertThat(message.dataSet(null, DataSetLimits.DEFAULT)).isEqualTo(DataSets.step());
    }
}
