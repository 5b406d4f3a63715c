//go:build unix

package cluster_test

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"math/big"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

// selfSigned writes a certificate that is its own authority, and serves both a server on loopback and a client.
func selfSigned(t *testing.T, dir string) (cert, key string) {
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	form := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	save := func(name, kind string, der []byte) string {
		return write(t, dir, name, string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})))
	}
	return save("cert.pem", "CERTIFICATE", must(x509.CreateCertificate(nil, form, form, public, private))),
		save("key.pem", "PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(private)))
}

func TestCredentialsFileAndClientCertificate(t *testing.T) {
	t.Parallel()
	dir, id := t.TempDir(), func(pair nkeys.KeyPair) string { return must(pair.PublicKey()) }
	operator, system, account, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	claims := jwt.NewAccountClaims(id(account))
	claims.Limits.DiskStorage, claims.Limits.MemoryStorage = jwt.NoLimit, jwt.NoLimit
	seed := must(user.Seed())
	creds := write(t, dir, "user.creds", string(must(jwt.FormatUserConfig(must(jwt.NewUserClaims(id(user)).Encode(account)), seed))))
	cert, key := selfSigned(t, dir)
	s := newServers(t, 1, fmt.Sprintf("operator: %q\nsystem_account: %s\nresolver: MEMORY\nresolver_preload { %[2]s: %q, %s: %q }\n"+
		"tls { cert_file: %q, key_file: %q, ca_file: %[6]q, verify: true }",
		must(jwt.NewOperatorClaims(id(operator)).Encode(operator)), id(system), must(jwt.NewAccountClaims(id(system)).Encode(operator)),
		id(account), must(claims.Encode(operator)), cert, key))

	ledger, event := program(t, "ledger"), entry("k", epoch, 1)
	all := []string{"--time=at", "--tls-ca", cert, "--tls-cert", cert, "--tls-key", key, "--creds", creds}
	w := s.worker(ledger, append(all, "--idle=never")...)
	got := s.run(ledger, append(all, "--key=account", write(t, dir, "events.json", event))...).ends(0)
	if wrong := difference(got, interpreted(t, event)); wrong != "" {
		t.Error(wrong)
	}
	s.run(ledger, "--tls-ca", cert, "--tls-cert", cert, "--tls-key", key).ends(1, "Authorization")
	s.run(ledger, "--tls-ca", cert, "--creds", creds).ends(1, "certificate")
	if strings.Contains(w.log.String(), string(seed)) {
		t.Errorf("a secret is logged:\n%s", w.log.String())
	}
}
