// Chain reads from a request through pointers and a slice, of which any may be nil.
package main

import (
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"net/http"

	"github.com/safe/safe"
)

// client returns the name in the client's certificate, or "". The compiler checks each field.
func client(req *http.Request) string {
	certificates := safe.OrZero(req.TLS).PeerCertificates
	return safe.OrZero(safe.FirstOr(certificates, nil)).Subject.CommonName
}

// organization does the same with a path, which is shorter through lists and has a default.
// It is far slower, and only safevet checks its names.
func organization(req *http.Request) string {
	return safe.PathOr(req, "unknown", "TLS", "PeerCertificates", 0, "Subject", "Organization", 0)
}

func show(label string, req *http.Request) {
	fmt.Printf("%-15s %q of %s\n", label, client(req), organization(req))
}

func main() {
	cert := &x509.Certificate{Subject: pkix.Name{CommonName: "billing-service", Organization: []string{"Example"}}}

	show("plain HTTP:", &http.Request{})
	show("no certificate:", &http.Request{TLS: &tls.ConnectionState{}})
	show("mutual TLS:", &http.Request{TLS: &tls.ConnectionState{PeerCertificates: []*x509.Certificate{cert}}})
}
