package org.gantryris.web.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;

/**
 * The authorization code flow with PKCE. Jakarta Security's own OpenID mechanism would have to be the only one, and so
 * shut out passwords and tokens.
 */
final class OpenIdProvider {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int LARGEST_KEY_SET = 1 << 20;

    private final ClientID client = new ClientID(setting("CLIENT_ID", "gantry"));
    private final OIDCProviderMetadata metadata;

    /** What ties the provider's answer to the browser that asked. */
    record Attempt(State state, Nonce nonce, CodeVerifier verifier, URI returnTo, String next) implements Serializable {
        static Attempt of(String ownUrl, String next) {
            return new Attempt(
                    new State(), new Nonce(), new CodeVerifier(), URI.create(setting("REDIRECT_URI", ownUrl)), next);
        }
    }

    OpenIdProvider() throws IOException, GeneralException {
        metadata = OIDCProviderMetadata.resolve(new Issuer(setting("ISSUER", "")), TIMEOUT_MILLIS, TIMEOUT_MILLIS);
    }

    static boolean isSetUp() {
        return !setting("ISSUER", "").isEmpty();
    }

    static String setting(String name, String otherwise) {
        String value = System.getenv("GANTRY_OIDC_" + name);
        return value == null || value.isBlank() ? otherwise : value;
    }

    URI loginPage(Attempt attempt) {
        return new AuthenticationRequest.Builder(
                        ResponseType.CODE, new Scope("openid", "profile"), client, attempt.returnTo())
                .endpointURI(metadata.getAuthorizationEndpointURI())
                .state(attempt.state())
                .nonce(attempt.nonce())
                .codeChallenge(attempt.verifier(), CodeChallengeMethod.S256)
                .build()
                .toURI();
    }

    /** Checks the ID token's signature, issuer, audience, times and nonce. */
    IDTokenClaimsSet redeem(String code, Attempt attempt)
            throws IOException, GeneralException, BadJOSEException, JOSEException {
        var grant = new AuthorizationCodeGrant(new AuthorizationCode(code), attempt.returnTo(), attempt.verifier());
        String secret = setting("CLIENT_SECRET", "");
        HTTPRequest request = (secret.isEmpty()
                        ? new TokenRequest.Builder(metadata.getTokenEndpointURI(), client, grant)
                        : new TokenRequest.Builder(
                                metadata.getTokenEndpointURI(),
                                new ClientSecretBasic(client, new Secret(secret)),
                                grant))
                .build()
                .toHTTPRequest();
        request.setConnectTimeout(TIMEOUT_MILLIS);
        request.setReadTimeout(TIMEOUT_MILLIS);
        if (!(OIDCTokenResponseParser.parse(request.send()) instanceof OIDCTokenResponse tokens)
                || tokens.getOIDCTokens().getIDToken() == null) {
            throw new GeneralException("it gave no ID token for the code; check the client's ID and secret");
        }
        return new IDTokenValidator(
                        metadata.getIssuer(),
                        client,
                        JWSAlgorithm.RS256,
                        metadata.getJWKSetURI().toURL(),
                        new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, LARGEST_KEY_SET))
                .validate(tokens.getOIDCTokens().getIDToken(), attempt.nonce());
    }
}
