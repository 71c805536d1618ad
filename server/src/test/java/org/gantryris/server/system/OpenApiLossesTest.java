package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenApiLossesTest {
    private static final String RELEASED = """
            {'paths':{'/a':{'put':{
              'operationId':'putA',
              'parameters':[{'in':'query','name':'limit','schema':{'type':'integer','format':'int32','default':9}}],
              'requestBody':{'content':{'text/in':{'schema':{'$ref':'#/components/schemas/Entry1'}}}},
              'responses':{'200':{'content':{'text/out':{'schema':
                {'type':'array','items':{'$ref':'#/components/schemas/Entry2'}}}}}}}}},
             'components':{'schemas':{
              'Entry1':{'type':'object','properties':{'reason':{'type':'string'}}},
              'Entry2':{'properties':{
                'kind':{'$ref':'#/components/schemas/Kind'},
                'counts':{'additionalProperties':{'type':'number'}},
                'parent':{'$ref':'#/components/schemas/Entry2'}}},
              'Kind':{'enum':['A','B']}}}}""";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            '/a' | '/b' | /a: lost
            'put' | 'post' | /a put: lost
            putA | setA | /a put: operationId was "putA", is "setA"
            'limit' | 'most' | /a put query limit: lost
            'query' | 'header' | /a put query limit: lost
            'integer' | 'string' | /a put query limit: type was "integer", is "string"
            int32 | int64 | /a put query limit: format was "int32", is "int64"
            'default':9 | 'default':8 | /a put query limit: default was 9, is 8
            'limit' | 'limit','required':true | /a put query limit: now required
            'parameters':[ | 'parameters':[{'in':'query','name':'q','required':true}, | /a put query q: now required
            'requestBody':{ | 'requestBody':{'required':true, | /a put request: now required
            text/in | text/other | /a put request text/in: lost
            'reason' | 'cause' | /a put request text/in $.reason: lost
            'Entry1':{ | 'Entry1':{'required':['reason'], | /a put request text/in $: now requires "reason"
            '200' | '201' | /a put response 200: lost
            text/out | text/other | /a put response 200 text/out: lost
            'kind' | 'sort' | /a put response 200 text/out $[].kind: lost
            'number' | 'string' | /a put response 200 text/out $[].counts.*: type was "number", is "string"
            'A','B' | 'A' | /a put response 200 text/out $[].kind: lost "B"
            """)
    void eachLossIsNamed(String text, String replacement, String loss) {
        assertThat(lossesAfter(text, replacement)).containsExactly(loss);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'paths':{ | 'paths':{'/b':{'get':{}},
            '/a':{ | '/a':{'get':{},
            'parameters':[ | 'parameters':[{'in':'query','name':'q'},
            'responses':{ | 'responses':{'404':{},
            'properties':{ | 'properties':{'more':{'type':'string'},
            'A','B' | 'C','B','A'
            'Entry2':{ | 'Entry2':{'required':['kind'],
            """)
    void growthIsNoLoss(String text, String replacement) {
        assertThat(lossesAfter(text, replacement)).isEmpty();
    }

    @Test
    void theNamesOfSchemasMayShift() {
        String shifted = RELEASED.replace("Entry2", "Entry3").replace("Entry1", "Entry2");
        assertThat(OpenApiLosses.between(parse(RELEASED), parse(shifted))).isEmpty();
    }

    private static List<String> lossesAfter(String text, String replacement) {
        assertThat(RELEASED).contains(text);
        return OpenApiLosses.between(parse(RELEASED), parse(RELEASED.replace(text, replacement)));
    }

    private static JsonObject parse(String json) {
        return Api.parse(json.replace('\'', '"')).asJsonObject();
    }
}
