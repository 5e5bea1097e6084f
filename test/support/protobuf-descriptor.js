import { create, toBinary } from '@bufbuild/protobuf';
import {
  FileDescriptorSetSchema,
  file_google_protobuf_duration,
  file_google_protobuf_timestamp,
  file_google_protobuf_wrappers,
  FieldDescriptorProto_Type as Type,
} from '@bufbuild/protobuf/wkt';

const [OPTIONAL, REQUIRED, REPEATED] = [1, 2, 3];

/** Numbers the fields from 1. Each is `[name, type, extras]`, where a type that starts with a dot is a message. */
function message(name, fields, extras) {
  const field = fields.map(([fieldName, type, more], index) => ({
    name: fieldName,
    number: index + 1,
    label: OPTIONAL,
    ...(type.startsWith('.') ? { type: Type.MESSAGE, typeName: type } : { type: Type[type.toUpperCase()] }),
    ...more,
  }));
  return { name, field, ...extras };
}

const SCALARS = 'double float int32 int64 uint32 uint64 sint32 sint64 fixed32 sfixed64 bool string bytes'.split(' ');
const known = [file_google_protobuf_timestamp, file_google_protobuf_duration, file_google_protobuf_wrappers].map(
  ({ proto }) => proto,
);

const modern = {
  name: 'modern.proto',
  package: 'demo',
  syntax: 'proto3',
  dependency: known.map(({ name }) => name),
  enumType: [
    {
      name: 'Colour',
      value: [
        { name: 'RED', number: 0 },
        { name: 'BLUE', number: 1 },
      ],
    },
  ],
  messageType: [
    message(
      'Scalars',
      SCALARS.map(type => [`a_${type}`, type]),
    ),
    message('Empty', []),
    message('Node', [
      ['id', 'int32'],
      ['next', '.demo.Node'],
    ]),
    message(
      'Order',
      [
        ['colour', 'enum', { typeName: '.demo.Colour' }],
        ['sizes', 'int32', { label: REPEATED }],
        ['tags', '.demo.Order.TagsEntry', { label: REPEATED }],
        ['at', '.google.protobuf.Timestamp'],
        ['took', '.google.protobuf.Duration'],
        ['count', '.google.protobuf.Int32Value'],
        ['text', 'string', { oneofIndex: 0 }],
        ['code', 'int32', { oneofIndex: 0 }],
        ['nothing', '.demo.Empty'],
      ],
      {
        oneofDecl: [{ name: 'note' }],
        nestedType: [
          message(
            'TagsEntry',
            [
              ['key', 'string'],
              ['value', 'int64'],
            ],
            { options: { mapEntry: true } },
          ),
        ],
      },
    ),
  ],
};

const legacy = {
  name: 'legacy.proto',
  messageType: [
    message('Legacy', [
      ['id', 'int32', { label: REQUIRED }],
      ['name', 'string', { defaultValue: 'none' }],
      ['sizes', 'int32', { label: REPEATED }],
    ]),
  ],
};

export const descriptorSet = create(FileDescriptorSetSchema, { file: [...known, modern, legacy] });

export const descriptorBytes = toBinary(FileDescriptorSetSchema, descriptorSet);
