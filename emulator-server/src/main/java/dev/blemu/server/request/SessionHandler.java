package dev.blemu.server.request;

import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.ServerInfo;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.SessionRequest.DeleteBench;
import dev.blemu.protocol.SessionRequest.Hello;
import dev.blemu.protocol.SessionRequest.ListBenches;
import dev.blemu.protocol.SessionRequest.Subscribe;
import dev.blemu.protocol.SessionRequest.UseBench;
import dev.blemu.protocol.Verdict;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.DescriptionMapper;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/** Carries out one client's requests about the server, and keeps the benches that it owns. */
final class SessionHandler implements SessionRequest.Visitor<Result> {
    private final Benches benches;
    private final Session session;
    private final SessionMonitors monitors;

    /** Held weakly, so that a bench that another client deletes takes no memory. */
    private final Set<HostedBench> owned = Collections.newSetFromMap(new WeakHashMap<>());

    SessionHandler(Benches benches, Session session, SessionMonitors monitors) {
        this.monitors = monitors;
        this.benches = benches;
        this.session = session;
    }

    void deleteOwned() {
        owned.forEach(benches::delete);
        owned.clear();
    }

    @Override
    public SessionRequest.Exchanged exchange(SessionRequest.Exchange request) {
        HostedBench hosted = session.selected();
        return hosted.use(bench -> session.exchanges().exchange(hosted, bench, request));
    }

    @Override
    public ServerInfo hello(Hello request) {
        return ServerInfos.of(benches.limits());
    }

    @Override
    public SessionRequest.Created createBench(CreateBench request) {
        HostedBench created = benches.create(request);
        if (!request.keep()) {
            owned.add(created);
        }
        session.select(created);
        return new SessionRequest.Created(
                created.name(), created.settings().board().warnings());
    }

    @Override
    public SessionRequest.BenchName useBench(UseBench request) {
        session.select(benches.named(request.bench()));
        return new SessionRequest.BenchName(session.selected().name());
    }

    @Override
    public SessionRequest.BenchName deleteBench(DeleteBench request) {
        HostedBench deleted = benches.named(request.bench());
        benches.delete(deleted);
        owned.remove(deleted);
        return new SessionRequest.BenchName(deleted.name());
    }

    @Override
    public SessionRequest.BenchList listBenches(ListBenches request) {
        return new SessionRequest.BenchList(
                benches.list().stream().map(DescriptionMapper::summary).toList());
    }

    @Override
    public SessionRequest.Subscribed subscribe(Subscribe request) {
        return new SessionRequest.Subscribed(session.subscription().subscribe(session.selected(), request));
    }

    @Override
    public SessionRequest.MonitorStarted startMonitor(SessionRequest.StartMonitor request) {
        return monitors.start(session.selected(), request);
    }

    @Override
    public Verdict readMonitor(SessionRequest.ReadMonitor request) {
        return monitors.read(request.id());
    }

    @Override
    public Verdict stopMonitor(SessionRequest.StopMonitor request) {
        return monitors.stop(request.id());
    }

    @Override
    public SessionRequest.MergedBoard readBoard(SessionRequest.ReadBoard request) {
        if (request.names().isEmpty()
                || request.names().size() != request.texts().size()) {
            throw new InputException("texts", "there must be one for each of the names, and at least one");
        }
        List<Map.Entry<String, String>> files = IntStream.range(
                        0, request.names().size())
                .mapToObj(index ->
                        Map.entry(request.names().get(index), request.texts().get(index)))
                .toList();
        Node document = InputException.inField("texts", () -> Boards.document(files));
        InputException.inField("texts", () -> Boards.of(document));
        return new SessionRequest.MergedBoard(new BoardSource.Document(Json.members(document.plain())));
    }
}
