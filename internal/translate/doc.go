// Package translate turns the IEs that a UE context keeps in NGAP's types into
// XnAP's, and back.
//
// XToXn and XToNG are named after the NGAP type X. They give nil for nil,
// without allocating, and whatever else they give can be encoded. A value that
// the other protocol cannot express takes the nearest optional member or list
// item with it, up to the whole result. Unknown IEs stay behind, since each
// protocol numbers its own. A result shares octet strings with its source and
// nothing else.
//
// Most converters are generated. The table in internal/gen/convert_table.go
// names every member and value that has no counterpart.
package translate
