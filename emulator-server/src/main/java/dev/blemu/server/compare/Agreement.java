package dev.blemu.server.compare;

import dev.blemu.protocol.Status;
import java.util.List;
import java.util.Map;

/**
 * What a comparison has found.
 *
 * @param transfers all that the capture has
 * @param compared those that went to the board's chips
 * @param others how many went to each other address
 * @param differing how many transfers differ
 * @param differences the first of them
 * @param readings those that the capture settles
 * @param options the bench options under which the model fits best
 * @param assumptions what was filled in for the capture, a sentence each
 * @param explanations faults that may account for the differences
 * @param unexplained how many differences are left with those faults
 */
public record Agreement(
        long transfers,
        long compared,
        Map<Integer, Long> others,
        long differing,
        List<Difference> differences,
        Map<String, String> readings,
        List<String> options,
        List<String> assumptions,
        List<String> explanations,
        long unexplained,
        List<Status.Warning> warnings) {}
